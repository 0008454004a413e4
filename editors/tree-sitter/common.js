// The tokens that both languages have. They follow src/language/syntax/literal.rs and token.rs.

const gap = /[ \t\u00a0\u202f]*/;
const vulgar = /[¼½¾⅓⅔⅛⅜⅝⅞]/;
const fraction = choice(/\d+[/⁄]\d+/, vulgar);
const inch = choice("in", '"', "”", "“", "″", "''", "’’", "′′");
const foot = choice("ft", "'", "’", "‘", "′");
const otherUnit = choice("mm", "cm", "m", "deg", "°", "º", "˚");
const timeOrWeight = choice("s", "min", "h", "kg", "lb");

// Without a unit, `1/2` is a division.
const number = choice(/\d+/, /\d*\.\d+/, seq(optional(seq(/\d+/, gap)), vulgar), /\d+ +\d+\/\d+/);
const amount = choice(/\d+/, /\d*\.\d+/, seq(optional(seq(/\d+/, gap)), fraction));
const inches = seq(amount, gap, inch);
const measure = choice(inches, seq(amount, gap, otherUnit), seq(amount, gap, foot, optional(seq(gap, inches))));

module.exports = {
  number,
  /** A length or an angle, which is all that a plan has. There, `12 holes` is not twelve hours. */
  measure,
  quantity: choice(measure, seq(amount, gap, timeOrWeight)),
  word: /[\p{L}_][\p{L}\p{M}\p{Nd}_\u200c]*/u,
  comment: /\/\/[^\r\n]*/,
  blank: /[\s\u00a0\u202f\u200b\ufeff]/,

  /**
   * One or more of an item.
   * @param {RuleOrLiteral} item
   * @param {RuleOrLiteral} between
   * @returns {SeqRule}
   */
  separated: (item, between) => seq(item, repeat(seq(between, item))),
};
