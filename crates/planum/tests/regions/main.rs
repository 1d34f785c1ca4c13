//! Overlays, clips and buffers. `PLANUM_CASES` sets how many random cases each property gets.

mod buffer;
mod clip;
mod oracle;
mod overlay;
