// The cutting language, after grammar/cut.lalrpop. Each line starts with a word of its own, so here
// a line break is a space.

const { blank, comment, measure, number, separated, word } = require("../common.js");

const path = seq(word, repeat(choice(seq(".", word), /\[-?\d*\]/)));
const sign = optional(/[-−–]/);
const arrow = choice("->", "−>", "–>", "→");
const workings = [
  ...["mortise", "stopped_groove", "notch", "cutout", "tenon", "taper", "arc", "crown"],
  ...["round", "row", "cup", "bore", "pocket", "tails", "pins", "fingers"],
];

module.exports = grammar({
  name: "carpentry_cut",
  extras: ($) => [blank, $.comment],
  word: ($) => $.name,

  rules: {
    plan: ($) => repeat(choice($.format, $.choice, $.buy, $.setup, $.cut, $._feature, $._milling, $.label)),
    _feature: ($) => choice($.channel, $.drill, $.working),
    _milling: ($) => choice($.jointing, $.planing, $.gluing),

    format: ($) => seq("format", $.number),
    choice: ($) => seq(choice("set", "choose"), $.question, "=", $.answer),
    buy: ($) =>
      seq(
        seq("buy", separated(field("piece", $.name), choice(",", "to")), ":"),
        seq(field("material", $.name), $.quantity, optional(seq("x", $.quantity))),
        seq("at", $.number, optional(seq("offer", $.number))),
      ),
    setup: ($) => seq("setup", field("tool", $.name), optional(seq("{", optional(separated($.setting, ",")), "}"))),
    setting: ($) => seq(choice("stop", "fence", "miter", "bevel", "depth", "bit"), "=", $.quantity),
    cut: ($) =>
      seq(
        seq("cut", separated($._piece, choice("on", "beside")), ":"),
        seq($.side, "up", ",", separated(choice($.guide, $.mark, $.blade), ",")),
        seq(arrow, separated($.results, ";")),
      ),
    guide: ($) => seq($.side, "to", choice("fence", "stop")),
    mark: ($) => seq("mark", $.distance, optional(seq("along", $.side))),
    blade: () => seq("blade", choice("beyond", "before")),
    results: ($) => seq(choice($._piece, "waste"), ",", choice($._piece, "waste")),
    channel: ($) =>
      seq(
        seq(choice("dado", "groove", "rabbet", "lap"), $._piece, ":"),
        seq("into", $.side, ",", $.distance, ",", $.quantity, "wide"),
      ),
    working: ($) => seq(choice(...workings), $._piece, ":", separated($.clause, ",")),
    clause: ($) =>
      choice(
        seq(choice("into", "at", "toward", "inside"), $.side),
        seq(optional(seq($.quantity, "to")), $.distance),
        seq($.quantity, optional(choice("deep", "long", "wide", "apart", "radius"))),
        seq($.number, $.name),
      ),
    jointing: ($) => seq("joint", $._pieces, ":", $.distance),
    planing: ($) => seq("plane", $._pieces, ":", $.side, "to", $.quantity),
    gluing: ($) =>
      seq(
        seq("glue", $._pieces, ":", $.side, "to", $.side, optional(seq(",", $.side, "up"))),
        seq(arrow, field("piece", $.name)),
      ),
    drill: ($) => seq("drill", $._piece, ":", "into", $.side, ",", $.distance, ",", $.distance),
    label: ($) => seq("label", $._piece, arrow, $._piece),

    distance: ($) => seq($.quantity, "from", $.side),
    _pieces: ($) => separated($._piece, choice(",", "to")),
    _piece: ($) => choice(field("piece", $.name), $.part),
    side: () => choice("start", "end", "near", "far", "underside", "face"),

    // These two are in the design's language, up to the `=` and up to a comment.
    question: () => /[^=\s/]([^=\r\n]*[^=\s])?/,
    answer: () => /([^\s/]|\/[^/\r\n])([ \t]*([^\s/]|\/[^/\r\n]))*/,

    name: () => token(path),
    part: () => token(seq("@", path, optional(/#\d+/))),
    number: () => token(seq(sign, number)),
    quantity: () => token(seq(sign, measure)),
    comment: () => comment,
  },
});
