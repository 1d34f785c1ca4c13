//! The names that columns of coordinates go by.

use crate::base::names::{mentions, words};

/// Names for x and for y that go together.
type Axes = [&'static [&'static str]; 2];

const PLANE: Axes = [&["x", "xcoord", "xcoordinate"], &["y", "ycoord", "ycoordinate"]];
const EARTH: Axes = [&["lon", "long", "lng", "longitude"], &["lat", "latitude"]];
const GRID: Axes = [&["easting", "eastings", "east"], &["northing", "northings", "north"]];
/// Spanish and Swedish, Italian, German, Dutch, Danish and Norwegian, Finnish, Turkish, Russian and
/// Ukrainian. French and Portuguese spell them as English does.
#[rustfmt::skip]
const EARTH_ABROAD: Axes = [
    &["longitud", "longitudine", "längengrad", "laengengrad", "lengtegraad", "længdegrad",
      "lengdegrad", "pituusaste", "boylam", "долгота", "довгота"],
    &["latitud", "latitudine", "breitengrad", "breedtegraad", "breddegrad", "leveysaste", "enlem",
      "широта"],
];
const GRID_ABROAD: Axes = [&["rechtswert", "ostwert"], &["hochwert", "nordwert"]];
/// In German, Dutch, Polish, Czech, Hungarian and Greek these also mean length and width.
#[rustfmt::skip]
const EARTH_OR_SIZE: Axes = [
    &["länge", "laenge", "lengte", "długość", "dlugosc", "délka", "hosszúság", "μήκος"],
    &["breite", "breedte", "szerokość", "szerokosc", "šířka", "szélesség", "πλάτος"],
];

/// Words that tell the ends of a segment apart.
const ENDS: [[&str; 2]; 6] = [
    ["1", "2"],
    ["0", "1"],
    ["start", "end"],
    ["from", "to"],
    ["a", "b"],
    ["origin", "destination"],
];
pub(super) const GEOMETRY: [&str; 6] =
    ["wkt", "geometry", "geom", "thegeom", "wktgeom", "wkbgeometry"];
const PAIRS: [&str; 9] = [
    "coordinates",
    "coordinate",
    "coords",
    "coord",
    "location",
    "position",
    "geopoint",
    "gps",
    "geolocation",
];

/// The axis of the Earth that a name speaks of, if it speaks of just one.
pub(super) fn earth_axis(name: &str) -> Option<usize> {
    let says = |axis: usize| {
        [EARTH, EARTH_ABROAD, EARTH_OR_SIZE].iter().any(|axes| mentions(name, axes[axis]))
    };
    (says(0) != says(1)).then(|| usize::from(says(1)))
}

/// Whether a name is that of a column with both coordinates, and if it says so, whether y is first.
pub(super) fn pair_order(name: &str) -> Option<Option<bool>> {
    // The order may stand in brackets, where a unit usually does.
    let words = words(&name.replace(['(', '['], " "));
    let joined = words.concat();
    for [xs, ys] in [EARTH, PLANE, EARTH_ABROAD] {
        for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
            let place = |word: &str| words.iter().position(|known| known == word);
            if let (Some(x), Some(y)) = (place(x), place(y)) {
                return Some(Some(y < x));
            } else if joined.len() == x.len() + y.len() {
                let is_first =
                    |first: &str, second: &str| joined.strip_prefix(first) == Some(second);
                if is_first(x, y) || is_first(y, x) {
                    return Some(Some(is_first(y, x)));
                }
            }
        }
    }
    (mentions(name, &PAIRS) || PAIRS.iter().any(|word| joined.starts_with(word))).then_some(None)
}

/// The choices of `count` columns that a header offers, each with x before y.
pub(super) struct Choices {
    words: Vec<Vec<String>>,
    joined: Vec<String>,
    count: usize,
}

impl Choices {
    pub fn new(header: &[String], count: usize) -> Self {
        let words: Vec<Vec<String>> = header.iter().map(|name| words(name)).collect();
        Self { joined: words.iter().map(|words| words.concat()).collect(), words, count }
    }

    /// Those whose names say nothing else.
    pub fn plain(&self) -> Vec<Vec<usize>> {
        let english = self.called(&[PLANE, EARTH, GRID]);
        if english.is_empty() { self.called(&[EARTH_ABROAD, GRID_ABROAD]) } else { english }
    }

    /// Those with such a word in their names.
    pub fn mentioned(&self) -> Vec<Vec<usize>> {
        let tiers = [&[PLANE, EARTH, GRID][..], &[EARTH_ABROAD, GRID_ABROAD], &[EARTH_OR_SIZE]];
        let mut found = tiers.iter().map(|tier| {
            let mentions = |axis: &[&str]| {
                self.matching(|c| self.words[c].iter().any(|w| axis.contains(&w.as_str())))
            };
            self.offered(tier.iter().map(|axes| axes.map(mentions).into()))
        });
        found.find(|choices| !choices.is_empty()).unwrap_or_default()
    }

    /// Two matches are enough to show that a name is ambiguous.
    fn matching(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.words.len()).filter(|&column| test(column)).take(2).collect()
    }

    fn called(&self, tier: &[Axes]) -> Vec<Vec<usize>> {
        let called = |axis: &[&str], before: &str, end: &str| {
            let spellings = |a| [format!("{before}{a}{end}"), format!("{end}{before}{a}")];
            let spellings: Vec<String> = axis.iter().flat_map(spellings).collect();
            self.matching(|column| spellings.contains(&self.joined[column]))
        };
        let mut offers: Vec<Vec<Vec<usize>>> = Vec::new();
        for axes in tier {
            offers.push(axes.map(|axis| called(axis, "", "")).into());
            for ends in ENDS.iter().filter(|_| self.count > 2) {
                let both_ends =
                    |v| ends.iter().flat_map(move |end| axes.map(|axis| called(axis, v, end)));
                offers.push(both_ends("").chain(both_ends("v")).take(self.count).collect());
            }
        }
        self.offered(offers.into_iter())
    }

    /// An offer has the matching columns for each coordinate.
    fn offered(&self, offers: impl Iterator<Item = Vec<Vec<usize>>>) -> Vec<Vec<usize>> {
        let mut choices: Vec<Vec<usize>> = Vec::new();
        for matches in offers {
            if matches.len() == self.count && matches.iter().all(|found| !found.is_empty()) {
                choices.push(matches.iter().map(|found| found[0]).collect());
                choices.push(matches.iter().map(|found| found[found.len() - 1]).collect());
            }
        }
        choices.retain(|choice| choice[0] != choice[1]);
        choices.dedup();
        choices
    }
}
