" Vim with nothing but our files. Start it in editors/.

set encoding=utf-8
set noswapfile
set runtimepath=vim,$VIMRUNTIME
filetype plugin indent on
syntax on
