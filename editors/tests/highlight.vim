" Prints for each character of the files named the letter of its class. See tests/it/editor/engines.rs.

let s:letters = {'Comment': 'c', 'String': 's', 'Number': 'n'}
for s:group in ['Keyword', 'Statement', 'Include', 'Boolean', 'Constant']
  let s:letters[s:group] = 'k'
endfor

" The standard group that one of ours is linked to.
function! s:Letter(line, column) abort
  let l:group = synIDattr(synID(a:line, a:column, 1), 'name')
  return empty(l:group) ? '.' : get(s:letters, get(get(hlget(l:group), 0, {}), 'linksto', ''), '.')
endfunction

let s:lines = []
for s:file in argv()
  execute 'edit' fnameescape(s:file)
  for s:line in range(1, line('$'))
    let s:text = getline(s:line)
    let s:columns = map(range(strchars(s:text)), 'byteidxcomp(s:text, v:val) + 1')
    call add(s:lines, join(map(s:columns, 's:Letter(s:line, v:val)'), ''))
  endfor
endfor
enew!
call setline(1, s:lines)
%print
qall!
