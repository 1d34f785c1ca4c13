//! Plays the steps of Planum's algorithms in a self-contained web page.
//!
//! An [`Algorithm`] runs on an [`Input`], or on its own example, and gives an [`Explanation`]. The
//! steps are those that the code in [`planum`] reports to its observer; the page only shows them.
//!
//! ```
//! use planum_explain::{Algorithm, Input};
//!
//! let points = [[0, 0], [4, 0], [2, 1], [2, 4]];
//! let graham = Algorithm::named("graham")?;
//! let explanation = graham.explain(Input::Points(&points), &[])?;
//! assert_eq!(explanation.conclusion(), "The hull has 3 corners: #0, #1, #3.");
//! assert!(explanation.to_html().starts_with("<!doctype html>"));
//! # Ok::<(), planum_explain::Error>(())
//! ```

mod algorithm;
mod error;
mod examples;
mod explanation;
mod film;
mod input;
mod page;
mod stories;
mod view;
mod words;

pub use algorithm::Algorithm;
pub use error::Error;
pub use explanation::Explanation;
pub use input::{Input, InputKind};
pub use page::gallery_html;
