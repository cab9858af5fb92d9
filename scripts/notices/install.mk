
# The notices go wherever the program does.
install: install-notices
uninstall: uninstall-notices
user-install: user-install-notices
user-uninstall: user-uninstall-notices

install-notices:
	install -Dm00644 NOTICES.txt $(DESTDIR)$(PREFIX)/share/doc/admmlab/NOTICES.txt
uninstall-notices:
	-rm $(DESTDIR)$(PREFIX)/share/doc/admmlab/NOTICES.txt
user-install-notices:
	install -Dm00644 NOTICES.txt $(DESTDIR)$(HOME)/.local/share/doc/admmlab/NOTICES.txt
user-uninstall-notices:
	-rm $(DESTDIR)$(HOME)/.local/share/doc/admmlab/NOTICES.txt
