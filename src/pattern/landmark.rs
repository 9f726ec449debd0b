//! Text that every match of a string pattern contains, such as `void` in `([^%w_])void%s*%*`. A vector search
//! finds it, and a match can only start a little before.

use memchr::memmem::Finder;

use super::ByteSet;
use super::string::Item;

/// How far into a pattern the text is looked for.
const MAX_ITEMS: usize = 32;

#[derive(Debug)]
pub(super) struct Landmark {
    text: Finder<'static>,
    /// The bytes that a match can have before the text, and how many at most.
    before: ByteSet,
    reach: usize,
}

impl Landmark {
    /// The longest text among the first items, up to a `-`, a `%b`, a back-reference or a mistake.
    pub(super) fn of(items: &[Item]) -> Option<Landmark> {
        let (mut before, mut reach, mut best) = (ByteSet::default(), 0_usize, None);
        // Where the current text starts. The first byte alone is no better than a pattern's `skip`.
        let (mut text, mut start, mut longest) = (Vec::new(), (before, reach), 1);
        for item in items.iter().take(MAX_ITEMS) {
            let (class, most) = match item {
                Item::Open(_) | Item::Close(_) => continue,
                Item::One(class) | Item::Optional { class, .. } => (*class, 1),
                Item::Longest { run, .. } => (run.bytes(), usize::MAX),
                _ => break,
            };
            (before, reach) = (before | class, reach.saturating_add(most));
            match (item, class.only_member()) {
                (Item::One(_), Some(byte)) => text.push(byte),
                _ => (text, start) = (Vec::new(), (before, reach)),
            }
            if text.len() >= longest && reach > 1 {
                (longest, best) = (text.len(), Some((text.clone(), start)));
            }
        }
        let (text, (before, reach)) = best?;
        Some(Landmark { text: Finder::new(&text).into_owned(), before, reach })
    }

    /// Where a match can next start, at or after `from`, and where its text is then.
    pub(super) fn next(&self, subject: &[u8], from: usize) -> Option<(usize, usize)> {
        let rest = subject.get(from..)?;
        let distance = self.text.find(rest)?;
        let lead = rest[..distance].iter().rev().take(self.reach);
        let length = lead.take_while(|&&byte| self.before.contains(byte)).count();
        Some((from + distance - length, from + distance))
    }
}
