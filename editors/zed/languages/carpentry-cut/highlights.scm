; Where editors differ on a capture's name, it has both.

[
  "format" "set" "choose" "buy" "setup" "cut" "dado" "rabbet" "lap" "drill" "label"
  "x" "at" "offer" "stop" "fence" "miter" "bevel" "depth" "bit" "on" "beside" "up" "to" "mark" "from"
  "along" "blade" "beyond" "before" "wide" "into"
  "groove" "mortise" "stopped_groove" "notch" "cutout" "tenon" "taper" "arc" "crown" "round"
  "row" "cup" "bore" "pocket" "tails" "pins" "fingers" "joint" "plane" "glue"
] @keyword

["start" "end" "near" "far" "underside" "face" "waste"] @constant.builtin
[(number) (quantity)] @number @constant.numeric
(comment) @comment

(part) @function
(question) @property @variable.other.member
(answer) @constant
(buy material: (name) @type)
(setup tool: (name) @type)

["=" "->" "−>" "–>" "→"] @operator
["{" "}"] @punctuation.bracket
["," ":" ";"] @punctuation.delimiter
