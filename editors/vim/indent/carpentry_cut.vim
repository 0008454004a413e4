" A plan has one step a line, and nothing nests.

if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=0
let b:undo_indent = 'setlocal indentexpr<'
