//! The closest pair by comparing all pairs.

use super::Step;
use super::best::Site;
use super::textbook::Run;
use crate::{Coord, Observer};

pub(super) fn search<T: Coord>(run: &mut Run<T, impl Observer<Step>>, sites: &[Site<T>]) {
    for (position, a) in sites.iter().enumerate() {
        for b in &sites[position + 1..] {
            run.compare(a, b);
        }
    }
}
