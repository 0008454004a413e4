//! Lays entries out in lines.

use super::align::Line;
use super::outline::{Entry, Gap, Inside, LastComma, Piece, flat_width};
use super::{WIDTH, width};
use crate::language::syntax::Token;

const INDENT: usize = 2;

/// Past this, indenting would only multiply the size of the file.
const MOST_INDENT: usize = 40;

pub fn lines(entries: &[Entry]) -> Vec<Line> {
    let mut printer = Printer { lines: Vec::new(), column: 0 };
    printer.rows(entries, 0, Rows::File);
    printer.lines
}

/// What a column of entries is in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rows {
    File,
    Block,
    List(LastComma),
}

struct Printer {
    lines: Vec<Line>,
    column: usize,
}

impl Printer {
    fn start_line(&mut self, indent: usize) {
        self.column = indent.min(MOST_INDENT);
        self.lines.push(Line { indent: self.column, ..Line::default() });
    }

    fn edit(&mut self, change: impl FnOnce(&mut Line)) {
        self.lines.last_mut().map(change).unwrap_or_default();
    }

    fn write(&mut self, text: &str) {
        self.column += width(text);
        self.edit(|line| line.code.push_str(text));
    }

    fn comment(&mut self, text: &str) {
        self.edit(|line| line.comment = text.into());
    }

    fn fits(&self, columns: Option<usize>) -> bool {
        columns.is_some_and(|columns| self.column + columns <= WIDTH)
    }

    fn rows(&mut self, entries: &[Entry], indent: usize, rows: Rows) {
        let last_value = entries.iter().rposition(|entry| !entry.pieces.is_empty());
        // Whether another entry may follow on the line at hand.
        let mut is_open = false;
        for (index, entry) in entries.iter().enumerate() {
            let comma = match rows {
                Rows::List(last) if last != LastComma::Never || Some(index) != last_value => ",",
                _ => "",
            };

            let shares = match rows {
                Rows::File => false,
                Rows::Block => !entry.pieces.is_empty() && !entry.is_declaration(),
                Rows::List(_) => !entry.pieces.is_empty(),
            };

            let separator = if rows == Rows::Block { ", " } else { " " };
            let columns = flat_width(&entry.pieces).map(|own| separator.len() + own + comma.len());
            if is_open && shares && entry.breaks == 0 && self.fits(columns) {
                self.write(separator);
            } else {
                if index > 0 && entry.breaks > 1 {
                    self.start_line(0);
                }
                self.start_line(indent);
            }

            let first_line = self.lines.len();
            self.entry(&entry.pieces, indent, comma.len());
            let is_one_line = self.lines.len() == first_line;
            if !entry.pieces.is_empty() {
                self.write(comma);
            }
            if is_one_line {
                self.mark_stop(&entry.pieces);
            }

            entry.comment.iter().for_each(|text| self.comment(text));
            is_open = shares && is_one_line && entry.comment.is_none();
        }
    }

    /// Notes where a declaration on one line has its `=` or `{`, to align it with its neighbours.
    fn mark_stop(&mut self, pieces: &[Piece]) {
        let Some(keyword) = pieces.first().filter(|first| first.token.starts_item()) else {
            return;
        };
        let stop =
            pieces.iter().position(|piece| matches!(piece.token, Token::Assign | Token::OpenBrace));
        let Some(stop) = stop.filter(|_| keyword.token != Token::For) else { return };
        let mut head = Self { lines: vec![Line::default()], column: 0 };
        head.flat(&pieces[..stop]);
        let at = head.lines[0].code.len();
        self.edit(|line| line.stop = Some(((keyword.token, pieces[stop].token), at)));
    }

    /// `reserved` is how many columns must be left at the end.
    fn entry(&mut self, pieces: &[Piece], indent: usize, reserved: usize) {
        let mut stretches = pieces.chunk_by(|_, next| next.gap != Gap::Break).peekable();
        let mut own_indent = indent;
        while let Some(stretch) = stretches.next() {
            if stretch[0].gap == Gap::Break {
                own_indent = self.run_on(indent, &stretch[0]);
            }

            let (code, comment) = match stretch.split_last() {
                Some((last, code)) if last.token == Token::Comment => (code, Some(&last.text)),
                _ => (stretch, None),
            };
            let reserved = if stretches.peek().is_none() { reserved } else { 0 };
            if self.fits(flat_width(code).map(|columns| columns + reserved)) {
                self.flat(code);
            } else {
                own_indent = self.wrapped(code, indent, own_indent, reserved);
            }

            comment.into_iter().for_each(|text| self.comment(text));
        }
    }

    /// Starts a further line of an entry, and gives its indent.
    fn run_on(&mut self, indent: usize, first: &Piece) -> usize {
        let is_level = matches!(first.token, Token::Else | Token::OpenBrace);
        self.start_line(if is_level { indent } else { indent + INDENT });
        self.column
    }

    /// Opens every block, and breaks at an operator or in brackets wherever it has to.
    fn wrapped(
        &mut self,
        pieces: &[Piece],
        indent: usize,
        mut own_indent: usize,
        reserved: usize,
    ) -> usize {
        for (index, piece) in pieces.iter().enumerate() {
            let rest = &pieces[index..];
            match piece.gap {
                _ if index == 0 => {}
                Gap::None => {}
                Gap::Soft if self.gains_by_break(rest, indent, reserved) => {
                    own_indent = self.run_on(indent, piece);
                }
                _ => self.write(" "),
            }

            let is_block = piece.token == Token::OpenBrace;
            match piece.inside.as_ref().filter(|_| can_open(piece)) {
                Some(inside) if is_block || !self.fits(reach(rest, reserved, can_open)) => {
                    self.opened(
                        piece,
                        inside,
                        if is_block && own_indent > indent { indent } else { own_indent },
                    );
                    own_indent = if is_block { indent } else { own_indent };
                }
                _ => self.flat(&rest[..1]),
            }
        }
        own_indent
    }

    /// Whether an operator and its operand fit on the next line, and not on this one.
    fn gains_by_break(&self, rest: &[Piece], indent: usize, reserved: usize) -> bool {
        let columns =
            reach(rest, reserved, |piece| piece.token == Token::OpenBrace && can_open(piece));
        columns.is_some_and(|columns| {
            !self.fits(Some(1 + columns)) && indent + INDENT + columns <= WIDTH
        })
    }

    fn opened(&mut self, bracket: &Piece, inside: &Inside, indent: usize) {
        self.write(&bracket.text);
        inside.comment.iter().for_each(|text| self.comment(text));
        let is_block = bracket.token == Token::OpenBrace;
        let rows = if is_block { Rows::Block } else { Rows::List(inside.last_comma) };
        self.rows(&inside.entries, indent + INDENT, rows);
        self.start_line(indent);
        self.write(closer(bracket));
    }

    fn flat(&mut self, pieces: &[Piece]) {
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 && piece.gap != Gap::None {
                self.write(" ");
            }
            self.write(&piece.text);
            let Some(inside) = &piece.inside else { continue };
            let is_padded = piece.token == Token::OpenBrace && !inside.entries.is_empty();
            let padding = if is_padded { " " } else { "" };
            for (index, entry) in inside.entries.iter().enumerate() {
                self.write(if index > 0 { ", " } else { padding });
                self.flat(&entry.pieces);
            }
            self.write(if inside.last_comma == LastComma::Always { "," } else { padding });
            self.write(closer(piece));
        }
    }
}

fn can_open(piece: &Piece) -> bool {
    piece
        .inside
        .as_ref()
        .is_some_and(|inside| !inside.entries.is_empty() || inside.comment.is_some())
}

/// The columns from the first piece to the next place where the line could end: before an
/// operator, or after a bracket that `opens`.
fn reach(pieces: &[Piece], reserved: usize, opens: impl Fn(&Piece) -> bool) -> Option<usize> {
    let stop = pieces.iter().skip(1).position(|piece| piece.gap == Gap::Soft || opens(piece));
    let (count, more) = match stop.map(|index| (index + 1, pieces[index + 1].gap)) {
        Some((count, Gap::Soft)) => (count, 0),
        Some((count, gap)) => (count, 1 + usize::from(gap != Gap::None)),
        None => (pieces.len(), reserved),
    };
    flat_width(&pieces[..count]).map(|columns| columns + more)
}

fn closer(bracket: &Piece) -> &'static str {
    match bracket.token {
        Token::OpenRound => ")",
        Token::OpenSquare => "]",
        _ => "}",
    }
}
