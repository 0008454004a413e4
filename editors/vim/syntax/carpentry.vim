scriptencoding utf-8

if exists('b:current_syntax')
  finish
endif

syntax keyword carpentryUse use nextgroup=carpentryLibrary skipwhite
syntax keyword carpentryKeyword let param choice part connector variant
syntax keyword carpentryKeyword material stock tool assembly nextgroup=carpentryType skipwhite
syntax keyword carpentryKeyword joint nextgroup=carpentryDefined skipwhite
syntax keyword carpentryControl for in by if else and or not
syntax keyword carpentryTruth true false

" Of two matches at one place, the later wins.
execute 'syntax match carpentryNumber #' . carpentry#number() . '#'
syntax match carpentryName /\<[0-9¼½¾⅓⅔⅛⅜⅝⅞]\@!\k\+/
syntax match carpentryField /\<\d\@!\k\+\ze\s*==\@!/
syntax match carpentryCall /\<\d\@!\k\+\ze(/
syntax match carpentryOperator /[-−–+*/%=<>]\|!=/
syntax match carpentryMember /\.\d\@!\k\+/
syntax match carpentryOperator /\.\./
syntax match carpentryColon /:/ nextgroup=carpentryType skipwhite
syntax match carpentryType /\k\+/ contained
syntax match carpentryDefined /\k\+/ contained
syntax match carpentryLibrary /\w[[:alnum:]_.]*/ contained
syntax match carpentryText /["“”„][^"“”„]*["“”„]\=/
syntax match carpentryComment #//.*# contains=@Spell

highlight default link carpentryUse Include
highlight default link carpentryKeyword Keyword
highlight default link carpentryControl Keyword
highlight default link carpentryTruth Boolean
highlight default link carpentryNumber Number
highlight default link carpentryField Identifier
highlight default link carpentryCall Function
highlight default link carpentryDefined Function
highlight default link carpentryOperator Operator
highlight default link carpentryType Type
highlight default link carpentryText String
highlight default link carpentryComment Comment

let b:current_syntax = 'carpentry'
