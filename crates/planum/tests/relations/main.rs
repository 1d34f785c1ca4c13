//! Relating, joining and simplifying. `PLANUM_CASES` sets how many random cases each property gets.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod interior;
mod join;
mod oracle;
mod relate;
mod shapes;
mod simplify;
