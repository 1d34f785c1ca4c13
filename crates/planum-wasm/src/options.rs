//! The options of a call, checked as they are taken.

use std::sync::{Mutex, PoisonError};

use planum_ops::words::{self, Words};
use planum_ops::{Error, Result};
use serde_json::{Map, Value};

#[derive(Debug)]
pub struct Options {
    /// The user's options.
    given: Map<String, Value>,
    /// The user's other arguments, and what the package adds.
    own: Map<String, Value>,
    /// The names of the options that the operation has asked for.
    known: Mutex<Vec<&'static str>>,
}

pub fn count(value: &Value) -> Option<usize> {
    value.as_u64().map(|count| usize::try_from(count).unwrap_or(usize::MAX))
}

pub fn list<T>(value: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(item).collect()
}

fn refusal(name: &str, expected: &str, found: Option<&Value>) -> Error {
    Error::Usage(match found.map(Value::to_string) {
        // The package spells what JSON cannot hold after a NUL.
        Some(found) if found.starts_with("\"\\u0000") => {
            format!("{name} must be {expected}, not {}", &found[7..found.len() - 1])
        }
        Some(found) if found.len() <= 40 => format!("{name} must be {expected}, not {found}"),
        _ => format!("{name} must be {expected}"),
    })
}

impl Options {
    pub fn new(given: Map<String, Value>, own: Map<String, Value>) -> Self {
        Self { given, own, known: Mutex::default() }
    }

    fn given(&self, name: &'static str) -> Option<&Value> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner).push(name);
        self.given.get(name).filter(|value| !value.is_null())
    }

    pub fn own(&self, name: &str) -> &Value {
        self.own.get(name).unwrap_or(&Value::Null)
    }

    /// An argument that cannot be left out.
    pub fn needed<'a, T>(
        &'a self,
        name: &str,
        expected: &str,
        read: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<T> {
        let value = self.own.get(name);
        value.and_then(read).ok_or_else(|| refusal(name, expected, value))
    }

    pub fn get<'a, T>(
        &'a self,
        name: &'static str,
        expected: &str,
        read: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<Option<T>> {
        self.given(name)
            .map(|value| read(value).ok_or_else(|| refusal(name, expected, Some(value))))
            .transpose()
    }

    pub fn needed_number(&self, name: &str) -> Result<f64> {
        self.needed(name, "a finite number", Value::as_f64)
    }

    pub fn number(&self, name: &'static str) -> Result<Option<f64>> {
        self.get(name, "a finite number", Value::as_f64)
    }

    pub fn count(&self, name: &'static str) -> Result<Option<usize>> {
        self.get(name, "a whole number, 0 or more", count)
    }

    pub fn flag(&self, name: &'static str) -> Result<bool> {
        Ok(self.get(name, "true or false", Value::as_bool)? == Some(true))
    }

    pub fn text(&self, name: &'static str) -> Result<Option<&str>> {
        self.get(name, "a string", Value::as_str)
    }

    /// The value that goes with an option's word, or else with the first.
    pub fn choice<T: Copy>(&self, name: &'static str, choices: Words<T>) -> Result<T> {
        self.choice_or(name, choices, choices[0].1)
    }

    pub fn choice_or<T: Copy>(
        &self,
        name: &'static str,
        choices: Words<T>,
        default: T,
    ) -> Result<T> {
        self.given(name).map_or(Ok(default), |word| choose(name, Some(word), choices))
    }

    pub fn needed_choice<T: Copy>(&self, name: &str, choices: Words<T>) -> Result<T> {
        choose(name, self.own.get(name), choices)
    }

    /// Refuses an option that was not asked for, as a misspelt one would otherwise do nothing.
    pub fn finish(&self) -> Result<()> {
        let known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        self.given
            .keys()
            .find(|name| !known.contains(&name.as_str()))
            .map_or(Ok(()), |name| Err(Error::Usage(format!("there is no option \"{name}\" here"))))
    }
}

fn choose<T: Copy>(name: &str, word: Option<&Value>, choices: Words<T>) -> Result<T> {
    words::choose(word.and_then(Value::as_str).unwrap_or_default(), choices)
        .map_err(|expected| refusal(name, &expected, word))
}
