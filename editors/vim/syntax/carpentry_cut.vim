scriptencoding utf-8

if exists('b:current_syntax')
  finish
endif

syntax keyword carpentryCutStep format buy cut dado rabbet lap drill label
syntax keyword carpentryCutStep setup nextgroup=carpentryCutType skipwhite
syntax keyword carpentryCutStep set choose nextgroup=carpentryCutChoice skipwhite
syntax keyword carpentryCutWord x at offer stop fence miter bevel depth bit on beside up to mark from
syntax keyword carpentryCutWord along blade beyond before wide into
syntax keyword carpentryCutSide start end near far underside face waste

" Of two matches at one place, the later wins.
execute 'syntax match carpentryCutNumber #[-−–]\=' . carpentry#number() . '#'
syntax match carpentryCutName /\<[0-9¼½¾⅓⅔⅛⅜⅝⅞]\@!\k\+\%(\.\k\+\|\[-\=\d*\]\)*/
" These are words of the language only at the start of a line.
syntax match carpentryCutStep /^\s*\zs\%(groove\|mortise\|stopped_groove\|notch\|cutout\|tenon\|taper\|arc\|crown\|round\)\>/
syntax match carpentryCutStep /^\s*\zs\%(row\|cup\|bore\|pocket\|tails\|pins\|fingers\|joint\|plane\|glue\)\>/
syntax match carpentryCutPart /@\k\+\%(\.\k\+\|\[-\=\d*\]\)*\%(#\d\+\)\=/
syntax match carpentryCutOperator /[-−–]>\|[→=]/
syntax match carpentryCutColon /\%(^\s*buy\>.*\)\@<=:/ nextgroup=carpentryCutType skipwhite
syntax match carpentryCutType /\k\+/ contained
syntax match carpentryCutChoice /\S.\{-}\ze\s*\%(\/\/\|$\)/ contained
syntax match carpentryCutComment #//.*# contains=@Spell

highlight default link carpentryCutStep Statement
highlight default link carpentryCutWord Keyword
highlight default link carpentryCutSide Constant
highlight default link carpentryCutNumber Number
highlight default link carpentryCutPart Function
highlight default link carpentryCutOperator Operator
highlight default link carpentryCutType Type
highlight default link carpentryCutChoice Identifier
highlight default link carpentryCutComment Comment

let b:current_syntax = 'carpentry_cut'
