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

/// The length of the value at the front of `text`.
fn value_length(text: &[u8]) -> usize {
    let (open, close) = match text[0] {
        b'"' => return string_length(text),
        b'{' => (b'{', b'}'),
        b'[' => (b'[', b']'),
        _ => {
            return text.iter().take_while(|&&byte| byte > b' ' && !b",]}".contains(&byte)).count();
        }
    };
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match text[at] {
            b'"' => at += string_length(&text[at..]),
            // Within an object only braces count, which passes over its arrays at full speed.
            b'{' if open == b'[' => at += value_length(&text[at..]),
            byte if byte == open => (at, depth) = (at + 1, depth + 1),
            byte if byte == close && depth == 1 => return at + 1,
            byte if byte == close => (at, depth) = (at + 1, depth - 1),
            b',' | b':' | b' ' | b'\t' | b'\r' | b'\n' => at += 1,
            _ => at += memchr::memchr3(b'"', open, close, &text[at..]).expect("brackets pair up"),
        }
    }
}

/// The elements of an array; or the keys and values of an object, in turn.
pub(super) fn elements(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = &text[1..text.len() - 1];
    std::iter::from_fn(move || {
        let start = rest.bytes().position(|byte| byte > b' ' && byte != b',' && byte != b':')?;
        let item;
        (item, rest) = rest[start..].split_at(value_length(&rest.as_bytes()[start..]));
        Some(item)
    })
}

/// An object's members in file order. Any other value has none.
pub(super) fn members(text: &str) -> impl Iterator<Item = (Cow<'_, str>, &str)> + Clone {
    let mut items = elements(if text.starts_with('{') { text } else { "{}" });
    std::iter::from_fn(move || {
        let key = items.next()?;
        let unescaped = key.contains('\\').then(|| serde_json::from_str(key).ok()).flatten();
        Some((unescaped.map_or(Cow::Borrowed(&key[1..key.len() - 1]), Cow::Owned), items.next()?))
    })
}

/// The values of some keys. Of repeated keys the last counts, as in JavaScript.
pub(super) fn select<'a, const N: usize>(text: &'a str, keys: [&str; N]) -> [Option<&'a str>; N] {
    let mut values = [None; N];
    for (key, value) in members(text) {
        if let Some(at) = keys.iter().position(|wanted| *wanted == key) {
            values[at] = Some(value);
        }
    }
    values
}

pub(super) fn value(text: &str) -> Value {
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
