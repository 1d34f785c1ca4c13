//! One level of a JSON object or array whose syntax has been checked, with the values left as text.
//!
//! In sound JSON a value's end is found from quotes and brackets alone, several times faster than
//! by parsing it again at each level.

use crate::base::number::{self, Number};
use crate::base::value::Value;
use std::borrow::Cow;

/// The length of the string at the front of `text`, with its quotes.
fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while text[at] != b'"' {
        at += 1 + usize::from(text[at] == b'\\');
    }
    at + 1
}

fn count(text: &[u8], byte: u8) -> usize {
    memchr::memchr_iter(byte, text).count()
}

/// The length of the array or object at the front of `text`. Only its own kind of bracket is looked
/// for, and one that follows an odd number of quotes is in a string.
fn bracketed_length(text: &[u8], open: u8, close: u8) -> usize {
    let (mut at, mut depth, mut quotes) = (1, 1_usize, 0);
    while depth > 0 {
        let gap = memchr::memchr3(open, close, b'\\', &text[at..]).expect("brackets pair up");
        quotes += count(&text[at..at + gap], b'"');
        at += gap + 1;
        match text[at - 1] {
            b'\\' => at += 1,
            _ if quotes % 2 == 1 => {}
            bracket if bracket == open => depth += 1,
            _ => depth -= 1,
        }
    }
    at
}

/// The length of an array that is a member of an object, without stopping at each of its brackets.
/// No array opens between its end and the next key, so it has ended where the counts first agree.
fn member_array_length(text: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0);
    loop {
        let end = memchr::memchr2(b'"', b'{', &text[at..]).map_or(text.len(), |gap| at + gap);
        depth = depth + count(&text[at..end], b'[') - count(&text[at..end], b']');
        if depth == 0 {
            return memchr::memrchr(b']', &text[..end]).expect("brackets pair up") + 1;
        }
        at = end + value_length(&text[end..], false);
    }
}

/// The length of the value at the front of `text`, which ends before the end of its parent.
fn value_length(text: &[u8], is_member: bool) -> usize {
    match text[0] {
        b'"' => string_length(text),
        b'{' => bracketed_length(text, b'{', b'}'),
        b'[' if is_member => member_array_length(text),
        b'[' => bracketed_length(text, b'[', b']'),
        _ => text.iter().take_while(|&&byte| byte > b' ' && byte != b',').count(),
    }
}

/// The elements of an array; or the keys and values of an object, in turn.
pub(crate) fn elements(text: &str) -> impl Iterator<Item = &str> + Clone {
    let (mut rest, is_object) = (&text[1..text.len() - 1], text.starts_with('{'));
    std::iter::from_fn(move || {
        let start = rest.bytes().position(|byte| byte > b' ' && byte != b',' && byte != b':')?;
        let item;
        (item, rest) = rest[start..].split_at(value_length(&rest.as_bytes()[start..], is_object));
        Some(item)
    })
}

/// An object's members in file order. Any other value has none.
pub(crate) fn members(text: &str) -> impl Iterator<Item = (Cow<'_, str>, &str)> + Clone {
    let mut items = elements(if text.starts_with('{') { text } else { "{}" });
    std::iter::from_fn(move || {
        let key = items.next()?;
        let unescaped =
            key.bytes().any(|byte| byte == b'\\').then(|| serde_json::from_str(key).ok()).flatten();
        Some((unescaped.map_or(Cow::Borrowed(&key[1..key.len() - 1]), Cow::Owned), items.next()?))
    })
}

/// The values of some keys. Of repeated keys the last counts, as in JavaScript.
pub(crate) fn select<'a, const N: usize>(text: &'a str, keys: [&str; N]) -> [Option<&'a str>; N] {
    let mut values = [None; N];
    for (key, value) in members(text) {
        if let Some(at) = keys.iter().position(|wanted| *wanted == key) {
            values[at] = Some(value);
        }
    }
    values
}

/// A value as a table's cell: a string's text, nothing for null, and anything else as it is written.
pub(crate) fn cell(text: &str) -> String {
    match text {
        "null" => String::new(),
        _ if text.starts_with('"') => {
            serde_json::from_str(text).unwrap_or_else(|_| text.to_owned())
        }
        _ => text.to_owned(),
    }
}

pub(crate) fn value(text: &str) -> Value {
    let as_json = || Value::Json(text.to_owned());
    match text {
        "null" => Value::Null,
        "true" | "false" => Value::Bool(text == "true"),
        _ if text.starts_with('"') => {
            serde_json::from_str(text).map_or_else(|_| as_json(), Value::Text)
        }
        _ if text.starts_with(['[', '{']) => as_json(),
        _ => match number::parse(text.as_bytes()) {
            Ok(Number::Int(value)) => Value::Int(value),
            Ok(Number::Float(value)) if text.contains(['.', 'e', 'E']) => Value::Float(value),
            _ => as_json(),
        },
    }
}
