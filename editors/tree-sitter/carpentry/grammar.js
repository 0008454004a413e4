// The design language, after grammar/carp.lalrpop. No item can be taken for the rest of the one
// before it, so here a line break is a space.

const { blank, comment, number, quantity, separated, word } = require("../common.js");

/**
 * @param {RuleOrLiteral} item
 * @returns {SeqRule}
 */
const bracketed = (item) => seq("(", optional(seq(separated(item, ","), optional(","))), ")");

const [RANGE, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN] = [1, 2, 3, 4, 5, 6, 7, 8];

module.exports = grammar({
  name: "carpentry",
  extras: ($) => [blank, $.comment],
  word: ($) => $.name,

  rules: {
    design: ($) => repeat(seq($._item, optional(","))),
    block: ($) => seq("{", repeat(seq($._item, optional(","))), "}"),

    _item: ($) =>
      choice($.use, $.binding, $.declaration, $.connector, $.definition, $.stock, $.part, $.for, $.if, $.field, $.call),

    use: ($) => seq("use", choice($.library, $.text)),
    library: ($) => separated($.name, "."),
    binding: ($) => seq(choice("let", "param", "choice"), field("name", $.name), "=", field("value", $._value)),
    declaration: ($) => seq(choice("material", "tool", "variant"), field("name", $.name), $.block),
    connector: ($) => seq("connector", field("name", $.name), choice($.block, seq("=", field("value", $._value)))),
    definition: ($) => seq(choice("joint", "assembly"), field("name", $.name), optional($.parameters), $.block),
    parameters: ($) => bracketed($.parameter),
    parameter: ($) => seq(field("name", $.name), optional(seq("=", field("default", $._value)))),
    stock: ($) => seq("stock", field("material", $._value), $.block),
    part: ($) =>
      seq("part", separated(field("name", $.name), ","), ":", field("material", $._value), optional($.block)),
    for: ($) => seq("for", field("name", $.name), "in", $._value, $.block),
    if: ($) => seq("if", $._value, $.block, optional(seq("else", choice($.if, $.block)))),
    field: ($) => seq(field("name", choice($.name, $.setting)), "=", field("value", $._value)),
    setting: ($) => seq(field("base", $.name), repeat1(choice(seq(".", field("name", $.name)), $._keys))),

    _value: ($) => choice($._operand, $.unary, $.binary, $.range, $.conditional),
    _operand: ($) => choice($.name, $.number, $.quantity, $.truth, $.text, $.list, $.call, $.member, $.index),

    call: ($) => seq(field("name", $.name), $.arguments),
    arguments: ($) => bracketed(choice($._value, $.argument)),
    argument: ($) => seq(field("name", $.name), "=", field("value", $._value)),
    list: ($) => bracketed($._value),
    member: ($) => seq(field("base", $._operand), ".", field("name", $.name)),
    index: ($) => seq(field("base", $._operand), $._keys),
    _keys: ($) => seq("[", separated($._value, ","), "]"),

    unary: ($) => choice(prec(NOT, seq("not", $._value)), prec(SIGN, seq(choice("-", "−", "–"), $._value))),
    binary: ($) =>
      choice(
        prec.left(OR, seq($._value, "or", $._value)),
        prec.left(AND, seq($._value, "and", $._value)),
        prec.left(COMPARISON, seq($._value, choice("==", "!=", "<", "<=", ">", ">="), $._value)),
        prec.left(SUM, seq($._value, choice("+", "-", "−", "–"), $._value)),
        prec.left(PRODUCT, seq($._value, choice("*", "/", "%"), $._value)),
      ),
    range: ($) => prec.right(RANGE, seq($._value, "..", $._value, optional(seq("by", $._value)))),
    conditional: ($) => seq("if", $._value, $.branch, "else", choice($.conditional, $.branch)),
    branch: ($) => seq("{", $._value, "}"),

    truth: () => choice("true", "false"),
    name: () => word,
    number: () => token(number),
    quantity: () => token(quantity),
    text: () => /["“”„][^"“”„\r\n]*["“”„]/,
    comment: () => comment,
  },
});
