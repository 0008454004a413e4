; No node is captured twice, since editors differ on which capture wins. Where they also differ on a
; capture's name, it has both.

[
  "use" "let" "param" "choice" "material" "stock" "tool" "part" "connector" "variant" "joint" "assembly"
  "for" "in" "by" "if" "else" "and" "or" "not"
] @keyword

["true" "false"] @constant.builtin
[(number) (quantity)] @number @constant.numeric
(text) @string
(comment) @comment

(library (name) @module @namespace)
(definition name: (name) @function)
(call name: (name) @function)
(declaration name: (name) @type)
(stock material: (name) @type)
(part material: (name) @type)
(parameter name: (name) @variable.parameter)
(argument name: (name) @variable.parameter)
(field name: (name) @property @variable.other.member)
(setting name: (name) @property @variable.other.member)
(member name: (name) @property @variable.other.member)

["=" "+" "-" "−" "–" "*" "/" "%" "==" "!=" "<" "<=" ">" ">=" ".."] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ":" "."] @punctuation.delimiter
