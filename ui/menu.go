package ui

import (
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"admmlab/scenarios"
	"admmlab/ui/chart"
	"admmlab/ui/internal/help"
)

// menu is the menu bar, which also carries the keyboard shortcuts.
type menu struct {
	*mainWindow
	main    *fyne.MainMenu
	recent  *fyne.MenuItem
	listed  []string                       // under recent
	toggles map[*fyne.MenuItem]func() bool // whether each is ticked
}

func newMenu(w *mainWindow) *menu {
	m := &menu{mainWindow: w, toggles: map[*fyne.MenuItem]func() bool{}}
	m.main = fyne.NewMainMenu(m.fileMenu(), m.editMenu(), m.scenarioMenu(),
		m.runMenu(), m.viewMenu(), m.axesMenu(), m.helpMenu())
	m.yieldToDialogs()
	m.showRecent()
	return m
}

// yieldToDialogs keeps the shortcuts from acting behind a dialog. Quit still works, and Edit serves its text boxes.
func (m *menu) yieldToDialogs() {
	for _, menu := range m.main.Items {
		for _, item := range menu.Items {
			if action := item.Action; action != nil && !item.IsQuit && menu.Label != editLabel {
				item.Action = func() {
					if m.dialogs.Top() == nil {
						action()
					}
				}
			}
		}
	}
}

const editLabel = "Edit"

// item returns a menu item whose shortcut is Ctrl, or Cmd, with the key.
func item(label string, key fyne.KeyName, action func()) *fyne.MenuItem {
	i := fyne.NewMenuItem(label, action)
	if key != "" {
		i.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	}
	return i
}

func withShift(i *fyne.MenuItem) *fyne.MenuItem {
	i.Shortcut.(*desktop.CustomShortcut).Modifier |= fyne.KeyModifierShift
	return i
}

func (m *menu) toggle(label string, key fyne.KeyName, ticked func() bool, set func(bool)) *fyne.MenuItem {
	i := item(label, key, func() { set(!ticked()) })
	m.toggles[i] = ticked
	return i
}

func (m *menu) fileMenu() *fyne.Menu {
	m.recent = item("Open recent", "", nil)
	quit := item("Quit", fyne.KeyQ, m.files.Quit)
	quit.IsQuit = true
	return fyne.NewMenu("File",
		item("Open data, an experiment or a lesson…", fyne.KeyO, m.files.ChooseFile),
		item("Open a folder of frames…", "", m.files.ChooseFolder),
		item("Open a folder of instances…", "", m.files.ChooseInstances),
		m.recent, m.earlierItem(),
		fyne.NewMenuItemSeparator(),
		item("Save", fyne.KeyS, m.files.Save),
		item("Save as…", "", m.files.SaveAs),
		withShift(item("Export…", fyne.KeyE, m.files.Export)),
		item("Copy as command line", "", m.files.CopyCommandLine),
		item("Copy as OSQP settings", "", m.files.CopyAsOSQP),
		fyne.NewMenuItemSeparator(),
		quit,
	)
}

// earlierItem lists the work of earlier windows, if more than one has left any.
func (m *menu) earlierItem() *fyne.MenuItem {
	left := m.autosave.Earlier()
	if len(left) <= 1 {
		last := item("Reopen last time's experiment", "", m.reopenEarlier)
		last.Disabled = len(left) == 0
		return last
	}
	earlier := item("Reopen earlier work", "", nil)
	earlier.ChildMenu = fyne.NewMenu("")
	for _, work := range left {
		label := work.Title + ", " + work.Time.Format("2 Jan 15:04:05")
		earlier.ChildMenu.Items = append(earlier.ChildMenu.Items, item(label, "", func() {
			m.files.Recover(work.Path)
		}))
	}
	return earlier
}

func (m *menu) showRecent() {
	m.listed = m.store.Recent()
	m.recent.ChildMenu, m.recent.Disabled = fyne.NewMenu(""), len(m.listed) == 0
	for _, path := range m.listed {
		label := filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path))
		m.recent.ChildMenu.Items = append(m.recent.ChildMenu.Items, item(label, "", func() { m.files.Open(path) }))
	}
}

func (m *menu) editMenu() *fyne.Menu {
	return fyne.NewMenu(editLabel,
		&fyne.MenuItem{Label: "Undo the last change", Action: m.undo, Shortcut: &fyne.ShortcutUndo{}},
		&fyne.MenuItem{Label: "Redo it", Action: m.redo, Shortcut: &fyne.ShortcutRedo{}},
	)
}

func (m *menu) scenarioMenu() *fyne.Menu {
	menu := fyne.NewMenu("Scenario")
	for _, s := range scenarios.All() {
		isOnShow := func() bool { return m.session.Run.Experiment().Scenario == s }
		menu.Items = append(menu.Items, m.toggle(s.Title, "", isOnShow, func(bool) {
			m.session.Document.OpenScenario(s)
		}))
	}
	return menu
}

func (m *menu) runMenu() *fyne.Menu {
	s := m.session
	return fyne.NewMenu("Run",
		item("Play or pause", fyne.KeyP, s.Run.TogglePlay),
		item("Step", fyne.KeyN, s.Run.Step),
		item("Step back", fyne.KeyB, s.Run.StepBack),
		item("Reset", fyne.KeyR, s.Run.Reset),
		fyne.NewMenuItemSeparator(),
		item("Faster", fyne.KeyUp, func() { m.transport.ShiftSpeed(true) }),
		item("Slower", fyne.KeyDown, func() { m.transport.ShiftSpeed(false) }),
		fyne.NewMenuItemSeparator(),
		item("Pin this run", fyne.KeyK, s.Run.Pin),
		item("Unpin all", fyne.KeyJ, s.Run.Unpin),
		item("Tune for me", fyne.KeyU, m.Tune),
		withShift(m.toggle("Why?", fyne.KeyW, m.banner.Explains, func(bool) { m.banner.ToggleWhy() })),
		item("Accept the banner's offer", fyne.KeyReturn, m.banner.AcceptOffer),
		withShift(item("Race the rules and accelerators", fyne.KeyR, m.RaceRules)),
		withShift(item("Plot the iterations against ρ", fyne.KeyI, m.plotAgainstRho)),
		withShift(m.toggle("Textbook method, with no extras", fyne.KeyT, s.Run.IsPlain, func(on bool) {
			s.Note.Refuse(s.Run.SetPlain(on))
		})),
		m.option("Restart on change", fyne.KeyT, &s.Run.RestartOnChange),
	)
}

func (m *menu) viewMenu() *fyne.Menu {
	menu, tabModifier := fyne.NewMenu("View"), fyne.KeyModifierAlt
	if runtime.GOOS == "darwin" { // where Option with a digit types [, ] or #
		tabModifier = fyne.KeyModifierControl
	}
	for t := range tabCount {
		item := m.toggle(tabNames[t], "", func() bool { return m.tabs.selected == t }, func(bool) { m.showTab(t) })
		key := fyne.KeyName(strconv.Itoa(int(t) + 1))
		item.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: tabModifier}
		menu.Items = append(menu.Items, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
	for i, name := range [chart.Panels]string{"upper left", "upper right", "lower left", "lower right"} {
		panel := chart.Panel(i)
		menu.Items = append(menu.Items, m.toggle("Enlarge the "+name+" plot", fyne.KeyName(strconv.Itoa(i+1)),
			func() bool { return m.plots.Enlarged() == panel }, func(bool) { m.plots.Toggle(panel) }))
	}
	isDark, isLarge := func() bool { return m.look().Dark }, func() bool { return m.store.Preferences().LargeText }
	menu.Items = append(menu.Items,
		m.toggle("Formulas beside the picture", fyne.Key5, m.plots.ShowsFormulas, m.showFormulas),
		fyne.NewMenuItemSeparator(),
		withShift(m.toggle("Present", fyne.KeyP, func() bool { return m.presenting }, m.present)),
		m.toggle("Dark theme", fyne.KeyD, isDark, func(on bool) { m.setLook(on, isLarge()) }),
		m.toggle("Large text", fyne.KeyL, isLarge, func(on bool) { m.setLook(isDark(), on) }),
		m.toggle("Full screen", fyne.KeyF, m.window.FullScreen, m.window.SetFullScreen),
	)
	return menu
}

// option is a toggle that sets a value, and redraws.
func (m *menu) option(label string, key fyne.KeyName, value *bool) *fyne.MenuItem {
	return m.toggle(label, key, func() bool { return *value }, func(on bool) {
		*value = on
		m.session.Run.Redraw()
	})
}

func (m *menu) axesMenu() *fyne.Menu {
	axes, recent := m.plots.Axes(), m.plots.RecentOnly
	merit := m.option("Plot the merit function", fyne.KeyM, &axes.ShowMerit)
	if runtime.GOOS == "darwin" { // where Cmd+M minimises the window
		withShift(merit)
	}
	return fyne.NewMenu("Axes",
		m.toggle(recent.Text, fyne.KeyE, func() bool { return recent.Checked }, recent.SetChecked),
		item("Undo the zoom", fyne.Key0, m.plots.Unzoom),
		fyne.NewMenuItemSeparator(),
		m.option("Logarithmic iterations", fyne.KeyG, &axes.LogIterations),
		m.option("Logarithmic objective", "", &axes.LogObjective),
		m.option("Linear feasibility", "", &axes.LinearFeasibility),
		merit,
	)
}

func (m *menu) helpMenu() *fyne.Menu {
	return fyne.NewMenu("Help",
		item("Glossary (F1)", fyne.KeySlash, func() { m.LookUp("") }),
		item("Notes on your data", "", func() { help.ShowNotes(m.dialogs, m.session.Run.Instance().Warnings) }),
		item("About "+metadata.Name, fyne.KeyI, func() { help.ShowAbout(m.dialogs, metadata) }),
	)
}

// tick brings the ticks and the recent files up to date.
func (m *menu) tick() {
	changed := !slices.Equal(m.listed, m.store.Recent())
	if changed {
		m.showRecent()
	}
	for item, ticked := range m.toggles {
		changed = changed || item.Checked != ticked()
		item.Checked = ticked()
	}
	if changed {
		m.main.Refresh()
	}
}
