//! Choosing among the sheets, layers or members of one file.

use crate::base::error::{Fault, quoted};
use crate::base::options::{ReadOptions, position};

/// The named parts of a file, with the word for one: `sheet`, `layer`, `file`.
pub(crate) struct Layers<'a> {
    pub noun: &'static str,
    pub names: &'a [String],
}

impl Layers<'_> {
    fn option(&self) -> &'static str {
        if self.noun == "sheet" { "--sheet" } else { "--layer" }
    }

    fn list(&self) -> String {
        const SHOWN: usize = 12;
        let shown: Vec<_> =
            self.names.iter().take(SHOWN).map(|name| quoted(name.as_bytes())).collect();
        shown.join(", ") + if self.names.len() > SHOWN { ", ..." } else { "" }
    }

    /// The one that the options name or number, if they do.
    pub fn stated(&self, options: &ReadOptions) -> Result<Option<usize>, Fault> {
        let Some(wanted) = &options.layer else { return Ok(None) };
        let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1);
        let stems = self.names.iter().map(|name| {
            let file = name.rsplit('/').next().unwrap_or(name);
            file.rsplit_once('.').map_or(file, |(stem, _)| stem)
        });
        let found = position(self.names.iter(), wanted).or_else(|| position(stems, wanted));
        found.or_else(numbered).filter(|&at| at < self.names.len()).map(Some).ok_or_else(|| {
            let (noun, wanted) = (self.noun, quoted(wanted.as_bytes()));
            Fault::new(format!("there is no {noun} {wanted}; the {noun}s are {}", self.list()))
        })
    }

    /// What to say when one was taken unasked, unless it is the only one.
    pub fn remark(&self, at: usize) -> Option<String> {
        let (noun, name, count) = (self.noun, quoted(self.names[at].as_bytes()), self.names.len());
        (count > 1).then(|| {
            format!("read the {noun} {name}, one of {count}; {} reads another", self.option())
        })
    }

    /// The stated one, or else the only one, or the only one that `suits`; and a remark on that.
    pub fn choose(
        &self,
        options: &ReadOptions,
        suits: impl Fn(usize) -> bool,
    ) -> Result<(usize, Option<String>), Fault> {
        if let Some(at) = self.stated(options)? {
            return Ok((at, None));
        }
        let mut suitable = (0..self.names.len()).filter(|&at| self.names.len() == 1 || suits(at));
        let noun = self.noun;
        match (suitable.next(), suitable.next()) {
            (Some(only), None) => Ok((only, self.remark(only))),
            _ if self.names.is_empty() => Err(Fault::new(format!("it holds no {noun}"))),
            _ => Err(Fault::new(format!(
                "it holds several {noun}s: {}; choose one with {}",
                self.list(),
                self.option()
            ))),
        }
    }
}
