//! networkx's edge lists: two nodes and a Python dictionary a line, as in `A B {'weight': 1.5}`.

use crate::base::error::{Fault, quoted};
use crate::base::note::Notes;
use crate::base::number::{self, Number};
use crate::base::options::{ReadOptions, Want};
use crate::base::text::{decode, lines};
use crate::base::value::Value;
use crate::model::features::Features;
use crate::model::properties::Properties;
use crate::table::Stored;
use std::sync::Arc;

fn rows(text: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    lines(text).filter(|(_, line)| !line.starts_with(b"#"))
}

pub(crate) fn starts_file(head: &[u8]) -> bool {
    rows(head).next().is_some_and(|(_, line)| edge(&decode(line)).is_some())
}

/// The pieces between the marks that are outside quotes and brackets.
fn split(text: &str, is_mark: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    let (mut quote, mut last) = (None, ' ');
    for (at, letter) in text.char_indices() {
        match (quote, letter) {
            (Some(open), _) => quote = Some(open).filter(|_| letter != open || last == '\\'),
            // Within a word it is an apostrophe.
            (None, '\'' | '"') if !last.is_alphanumeric() => quote = Some(letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_mark(letter) => {
                pieces.push(&text[start..at]);
                start = at + letter.len_utf8();
            }
            _ => {}
        }
        last = if last == '\\' && letter == '\\' { ' ' } else { letter };
    }
    pieces.push(&text[start..]);
    pieces.into_iter().map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

/// A Python literal. NumPy wraps its numbers, as in `np.float64(1.5)`.
fn literal(text: &str) -> Value {
    let wrapped =
        text.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    let text = wrapped.unwrap_or(text);
    match (text, number::parse(text.as_bytes())) {
        (_, Ok(Number::Int(value))) => Value::Int(value),
        (_, Ok(number)) => Value::Float(number.to_f64()),
        ("None", _) => Value::Null,
        ("True" | "False" | "np.True_" | "np.False_", _) => Value::Bool(text.contains("True")),
        _ => Value::Text(text.trim_matches(['\'', '"']).to_owned()),
    }
}

fn edge(line: &str) -> Option<Vec<(String, Value)>> {
    let is_whole = |pieces: &Vec<&str>| pieces.len() == 3;
    let delimiters: [fn(char) -> bool; 4] =
        [|c| c == '\t', |c| c == ',', |c| c == ';', char::is_whitespace];
    let pieces = delimiters
        .iter()
        .filter(|_| line.ends_with('}'))
        .map(|is_mark| split(line, is_mark))
        .find(is_whole)?;
    let ends = ["source", "target"]
        .into_iter()
        .zip(&pieces)
        .map(|(key, name)| Some((key.to_owned(), Value::Text((*name).to_owned()))));
    let members = split(pieces[2].strip_prefix('{')?.strip_suffix('}')?, |c| c == ',')
        .into_iter()
        .map(|member| {
            let [key, value] = split(member, |c| c == ':')[..] else { return None };
            let key = key.strip_prefix('\'')?.strip_suffix('\'')?;
            Some((
                if ["source", "target"].contains(&key) {
                    format!("{key}_2")
                } else {
                    key.to_owned()
                },
                literal(value),
            ))
        });
    ends.chain(members).collect()
}

pub(crate) fn read(text: &[u8], options: &ReadOptions) -> Result<Features, Fault> {
    let (mut records, mut notes) = (Properties::default(), Notes::default());
    for (number, line) in rows(text) {
        match edge(&decode(line)) {
            Some(values) => {
                records.push_values(values, None);
                records.lines.push(number);
            }
            None => {
                let cause =
                    format!("expected two nodes and a dictionary, but found {}", quoted(line));
                notes.skip_or_fail(options.skip_invalid, Fault::at(number, cause))?;
            }
        }
    }
    let rows = records.len();
    Stored::new(Arc::new(records), rows, Want::Edges, options, notes)?
        .into_features::<2>(options)?
        .into_features(true)
}
