//! What the name of a column says, whatever it is used for.

const NAMES: [&str; 6] = ["name", "title", "label", "nameen", "admin", "place"];
/// Names of the column that numbers the rows.
const ROW_IDS: [&str; 20] = [
    "", "id", "fid", "gid", "ogcfid", "objectid", "oid", "osmid", "index", "idx", "level0", "no",
    "nr", "row", "rowid", "edge", "edgeid", "linkid", "arcid", "key",
];

/// The lower-case words of a name, so that `decimalLatitude` and `X_1 (m)` give theirs.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    for c in name.chars().take_while(|c| !matches!(c, '(' | '[')) {
        if c.is_alphanumeric() {
            let continues = last.is_alphanumeric()
                && last.is_numeric() == c.is_numeric()
                && !(last.is_lowercase() && c.is_uppercase());
            match words.last_mut() {
                Some(word) if continues => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        last = c;
    }
    words
}

/// Whether a name is one of these, apart from its letter case, its punctuation and its unit.
pub(crate) fn is_called(name: &str, names: &[&str]) -> bool {
    names.contains(&words(name).concat().as_str())
}

/// Whether one of a name's words is one of these.
pub(crate) fn mentions(name: &str, wanted: &[&str]) -> bool {
    words(name).iter().any(|word| wanted.contains(&word.as_str()))
}

/// How good a column or property is as an item's name; lower is better.
pub(crate) fn name_rank(key: &str) -> Option<usize> {
    let words = words(key);
    let joined = words.concat();
    (NAMES.iter().position(|name| *name == joined))
        .or_else(|| words.iter().any(|word| word == "name").then_some(NAMES.len()))
        .or_else(|| (joined == "id").then_some(NAMES.len() + 1))
}

/// Whether a column numbers its own rows, as `fid` and pandas' `Unnamed: 0` do.
pub(crate) fn is_row_id(name: &str) -> bool {
    let joined = words(name).concat();
    // A name with no letters, such as `$`, is not blank.
    ROW_IDS.contains(&joined.as_str()) && (name.is_empty() || !joined.is_empty())
        || ["unnamed", "indexlevel", "objectid", "fid", "rownr", "rownumber"]
            .contains(&joined.trim_end_matches(char::is_numeric))
}

/// Whether a column identifies its rows or something else, as `way_id` does. It measures nothing.
pub(crate) fn is_identifier(name: &str) -> bool {
    is_row_id(name) || is_called(name, &["node"]) || mentions(name, &["id"])
}
