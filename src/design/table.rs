//! Values that depend on what is chosen.

use smallvec::{SmallVec, smallvec};

/// An index into [`super::Design::questions`]: one connector or one `choice`, as it was written.
pub type QuestionId = usize;

/// One entry for each way to answer some questions. With no question, it is one fixed value.
#[derive(Clone, Debug, PartialEq)]
pub struct Table<T> {
    /// In ascending order, each with its number of options. The last changes fastest in `entries`.
    axes: Vec<(QuestionId, usize)>,
    entries: SmallVec<[T; 1]>,
}

impl<T> Table<T> {
    pub fn fixed(value: T) -> Self {
        Self { axes: Vec::new(), entries: smallvec![value] }
    }

    /// The table over one question, which must have at least one option.
    pub fn of_options(question: QuestionId, options: Vec<T>) -> Self {
        Self { axes: vec![(question, options.len())], entries: options.into() }
    }

    /// Asks `entry` for each way to answer the questions of `axes`, which are in ascending order.
    pub fn build<E>(
        axes: Vec<(QuestionId, usize)>,
        mut entry: impl FnMut(&dyn Fn(QuestionId) -> usize) -> Result<T, E>,
    ) -> Result<Self, E> {
        let answer = |index: usize, question| {
            let later = axes.iter().skip_while(|(asked, _)| *asked != question);
            let mut sizes = later.map(|(_, options)| options);
            sizes.next().map_or(0, |own| index / sizes.product::<usize>() % own)
        };
        let size = axes.iter().map(|(_, options)| options).product();
        let entries = (0..size).map(|index| entry(&|question| answer(index, question)));
        let entries = entries.collect::<Result<_, E>>()?;
        Ok(Self { axes, entries })
    }

    pub fn axes(&self) -> &[(QuestionId, usize)] {
        &self.axes
    }

    pub fn questions(&self) -> impl Iterator<Item = QuestionId> + '_ {
        self.axes.iter().map(|&(question, _)| question)
    }

    /// Never empty. The first is as drawn.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    pub fn as_fixed(&self) -> Option<&T> {
        self.entries.first().filter(|_| self.axes.is_empty())
    }

    /// The entry for the options that `answer` gives.
    pub fn get(&self, answer: impl Fn(QuestionId) -> usize) -> &T {
        let step = |index, &(question, options): &(_, usize)| index * options + answer(question);
        &self.entries[self.axes.iter().fold(0, step)]
    }

    pub fn map<U>(&self, change: impl FnMut(&T) -> U) -> Table<U> {
        Table { axes: self.axes.clone(), entries: self.entries.iter().map(change).collect() }
    }
}

impl<T: PartialEq> Table<T> {
    /// The same table, without the questions that make no difference to it.
    pub fn simplified(mut self) -> Self {
        let mut stride = 1;
        for axis in (0..self.axes.len()).rev() {
            let options = self.axes[axis].1;
            let is_idle = self
                .entries
                .chunks(stride * options)
                .all(|block| block.chunks(stride).skip(1).all(|option| option == &block[..stride]));
            if is_idle {
                let all = self.entries.into_iter().enumerate();
                let first = all.filter(|(index, _)| (index / stride).is_multiple_of(options));
                self.entries = first.map(|(_, entry)| entry).collect();
                self.axes.remove(axis);
            } else {
                stride *= options;
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_that_makes_no_difference_is_dropped() {
        let entry = |answer: &dyn Fn(usize) -> usize| Ok::<_, ()>(answer(1) * 10 + answer(7));
        let table = Table::build(vec![(1, 2), (4, 3), (7, 2)], entry).unwrap().simplified();
        assert_eq!(table.axes(), [(1, 2), (7, 2)]);
        assert_eq!(table.entries(), [0, 1, 10, 11]);
        assert_eq!(*table.get(|question| usize::from(question == 1)), 10);
    }
}
