scriptencoding utf-8

" The pattern of a number, with its unit if it has one. It follows src/syntax/literal.rs.
function! carpentry#number() abort
  let l:gap = '[ \t\u00a0\u202f]*'
  let l:vulgar = '[¼½¾⅓⅔⅛⅜⅝⅞]'
  let l:whole = '\%(\d\+' . l:gap . '\)\='
  let l:amount = '\%(' . l:whole . '\%(\d\+[/⁄]\d\+\|' . l:vulgar . '\)\|\d*\.\d\+\|\d\+\)' . l:gap
  let l:inch = '\%(in\>\|["”“″]\|[''’′]\{2}\)'
  let l:feet = '\%(ft\l\@!\|[''’‘′]\)\%(' . l:gap . l:amount . l:inch . '\)\='
  let l:other = '\%(mm\|cm\|m\|deg\|s\|min\|h\|kg\|lb\)\>\|[°º˚]'
  " Without a unit, `1/2` is a division.
  let l:bare = l:whole . l:vulgar . '\|\d\+ \+\d\+/\d\+\|\d*\.\d\+\|\d\+'
  return '\%(' . l:amount . '\%(' . l:inch . '\|' . l:feet . '\|' . l:other . '\)\|' . l:bare . '\)'
endfunction
