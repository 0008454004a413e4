" Indents as `carpc fmt` does.

if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=CarpentryIndent(v:lnum) indentkeys=0},0),0],!^F,o,O
let b:undo_indent = 'setlocal indentexpr< indentkeys<'

if exists('*CarpentryIndent')
  finish
endif

" A line without its text and its comment. A quote after a number is inches.
function! s:Code(line) abort
  let l:code = substitute(getline(a:line), '\%(^\|[(,={]\|\<use\)\s*\zs"[^"]*"', '""', 'g')
  return trim(substitute(l:code, '//.*', '', ''))
endfunction

function! s:Before(line) abort
  let l:before = prevnonblank(a:line - 1)
  while l:before > 0 && getline(l:before) =~# '^\s*//'
    let l:before = prevnonblank(l:before - 1)
  endwhile
  return l:before
endfunction

" Whether a line carries on the value above it.
function! s:RunsOn(line) abort
  return s:Code(a:line) =~# '^\%([-+*/%<>]\|[=!]=\|and\>\|or\>\)' && s:Code(s:Before(a:line)) !~# '[(,]$'
        \ || s:Code(s:Before(a:line)) =~# '=$'
endfunction

function! CarpentryIndent(line) abort
  let l:before = s:Before(a:line)
  if l:before == 0
    return 0
  endif
  let l:steps = (s:Code(l:before) =~# '[{([]$') - (s:Code(a:line) =~# '^[])}]')
  let l:steps += s:RunsOn(a:line) - (s:RunsOn(l:before) && s:Code(l:before) !~# '($')
  return max([0, indent(l:before) + l:steps * shiftwidth()])
endfunction
