" The Carp programming language has the same extension, so ours has its own name.
" vint: -ProhibitAutocmdWithNoGroup
autocmd BufNewFile,BufRead *.carp,*.CARP setlocal filetype=carpentry
autocmd BufNewFile,BufRead *.cut,*.CUT setlocal filetype=carpentry_cut
