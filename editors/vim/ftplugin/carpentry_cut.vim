runtime! ftplugin/carpentry.vim
