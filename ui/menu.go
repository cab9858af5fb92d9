package ui

import (
	"path/filepath"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"admmlab/scenarios"
	"admmlab/ui/chart"
)

// menu is the menu bar, which also carries the keyboard shortcuts.
type menu struct {
	main    *fyne.MainMenu
	recent  *fyne.MenuItem
	toggles map[*fyne.MenuItem]func() bool // whether each is ticked
}

func newMenu(l *lab) *menu {
	m := &menu{toggles: map[*fyne.MenuItem]func() bool{}}
	m.main = fyne.NewMainMenu(
		m.fileMenu(l),
		fyne.NewMenu("Edit",
			&fyne.MenuItem{Label: "Undo the last change", Action: l.session.undo, Shortcut: &fyne.ShortcutUndo{}},
			&fyne.MenuItem{Label: "Redo it", Action: l.session.redo, Shortcut: &fyne.ShortcutRedo{}},
		),
		m.scenarioMenu(l),
		m.runMenu(l),
		m.viewMenu(l),
		m.axesMenu(l),
		fyne.NewMenu("Help", item("Glossary", fyne.KeySlash, func() { l.lookUp("") }), item("Notes on your data", "", l.showNotes), item("About "+metadata.Name, fyne.KeyI, l.showAbout)),
	)
	m.showRecent(l)
	return m
}

// item returns a menu item whose shortcut is Ctrl, or Cmd, with the key.
func item(label string, key fyne.KeyName, action func()) *fyne.MenuItem {
	i := fyne.NewMenuItem(label, action)
	if key != "" {
		i.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	}
	return i
}

func (m *menu) toggle(label string, key fyne.KeyName, ticked func() bool, set func(bool)) *fyne.MenuItem {
	i := item(label, key, func() { set(!ticked()) })
	m.toggles[i] = ticked
	return i
}

func (m *menu) fileMenu(l *lab) *fyne.Menu {
	quit, earlier := item("Quit", fyne.KeyQ, l.window.Close), item("Reopen last time's experiment", "", l.reopenEarlier)
	quit.IsQuit, earlier.Disabled, m.recent = true, !l.memory.hasEarlier(), item("Open recent", "", nil)
	return fyne.NewMenu("File",
		item("Open data, an experiment or a lesson…", fyne.KeyO, func() { l.chooseFile(l.openFile) }),
		item("Open a folder of frames…", "", func() { l.chooseFolder(l.openFile) }),
		m.recent, earlier,
		fyne.NewMenuItemSeparator(),
		item("Save", fyne.KeyS, l.save),
		item("Save as…", "", l.saveAs),
		&fyne.MenuItem{Label: "Export…", Action: l.export, Shortcut: &desktop.CustomShortcut{KeyName: fyne.KeyE, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}},
		item("Copy as command line", "", l.copyCommandLine),
		fyne.NewMenuItemSeparator(),
		quit,
	)
}

func (m *menu) showRecent(l *lab) {
	m.recent.ChildMenu, m.recent.Disabled = fyne.NewMenu(""), len(l.memory.recent) == 0
	for _, path := range l.memory.recent {
		label := filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path))
		m.recent.ChildMenu.Items = append(m.recent.ChildMenu.Items, item(label, "", func() { l.openFile(path) }))
	}
	m.main.Refresh()
}

func (m *menu) scenarioMenu(l *lab) *fyne.Menu {
	menu := fyne.NewMenu("Scenario")
	for i, s := range scenarios.All() {
		menu.Items = append(menu.Items, m.toggle(s.Title, "",
			func() bool { return l.session.experiment.Scenario == s }, func(bool) { l.sidebar.onScenario(i) }))
	}
	return menu
}

func (m *menu) runMenu(l *lab) *fyne.Menu {
	return fyne.NewMenu("Run",
		item("Play or pause", fyne.KeyP, l.session.togglePlay),
		item("Step", fyne.KeyN, l.session.step),
		item("Step back", fyne.KeyB, l.session.stepBack),
		item("Reset", fyne.KeyR, l.session.reset),
		fyne.NewMenuItemSeparator(),
		item("Faster", fyne.KeyUp, func() { l.transport.shiftSpeed(true) }),
		item("Slower", fyne.KeyDown, func() { l.transport.shiftSpeed(false) }),
		fyne.NewMenuItemSeparator(),
		item("Pin this run", fyne.KeyK, l.pin),
		item("Unpin all", fyne.KeyJ, l.unpin),
		item("Tune for me", fyne.KeyU, l.tune),
		item("Accept the banner's offer", fyne.KeyReturn, l.acceptOffer),
		m.toggle("Restart on change", fyne.KeyT, func() bool { return l.session.restartOnChange }, l.sidebar.setRestartOnChange),
	)
}

func (m *menu) viewMenu(l *lab) *fyne.Menu {
	menu := fyne.NewMenu("View")
	for t := range tabCount {
		item := m.toggle(tabNames[t], "", func() bool { return l.tabs.selected == t }, func(bool) { l.showTab(t) })
		item.Shortcut = &desktop.CustomShortcut{KeyName: fyne.KeyName(strconv.Itoa(int(t) + 1)), Modifier: fyne.KeyModifierAlt}
		menu.Items = append(menu.Items, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
	for i, name := range chart.PanelNames {
		panel := chart.Panel(i)
		menu.Items = append(menu.Items, m.toggle("Enlarge the "+name, fyne.KeyName(strconv.Itoa(i+1)),
			func() bool { return l.plots.enlarged == panel }, func(bool) { l.plots.toggle(panel) }))
	}
	menu.Items = append(menu.Items,
		fyne.NewMenuItemSeparator(),
		m.toggle("Dark theme", fyne.KeyD, func() bool { return l.look.dark }, func(on bool) { l.setLook(look{on, l.look.large}) }),
		m.toggle("Large text", fyne.KeyL, func() bool { return l.look.large }, func(on bool) { l.setLook(look{l.look.dark, on}) }),
		m.toggle("Full screen", fyne.KeyF, l.window.FullScreen, l.window.SetFullScreen),
	)
	return menu
}

func (m *menu) axesMenu(l *lab) *fyne.Menu {
	lens := l.plots.lens
	option := func(label string, key fyne.KeyName, value *bool) *fyne.MenuItem {
		return m.toggle(label, key, func() bool { return *value }, func(on bool) { l.setLens(value, on) })
	}
	return fyne.NewMenu("Axes",
		m.toggle(l.recent.Text, fyne.KeyE, func() bool { return l.recent.Checked }, l.recent.SetChecked),
		item("Undo the zoom", fyne.Key0, lens.unzoom),
		fyne.NewMenuItemSeparator(),
		option("Logarithmic iterations", fyne.KeyG, &lens.LogIterations),
		option("Logarithmic objective", "", &lens.LogObjective),
		option("Linear feasibility", "", &lens.LinearFeasibility),
		option("Plot the merit function", fyne.KeyM, &lens.ShowMerit),
	)
}

// showState brings the ticks up to date.
func (m *menu) showState() {
	changed := false
	for item, ticked := range m.toggles {
		changed = changed || item.Checked != ticked()
		item.Checked = ticked()
	}
	if changed {
		m.main.Refresh()
	}
}
