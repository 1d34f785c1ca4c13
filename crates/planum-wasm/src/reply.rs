//! What goes back to JavaScript: fields, arrays, notes, or an error.

use std::any::Any;

use planum::Geometries;
use planum_io::write_wkb;
use planum_ops::{Layer, Result};
use serde_json::{Value, json};

/// A number that JavaScript has an array of.
pub trait Element: 'static {
    const ARRAY: &str;
}

macro_rules! elements {
    ($($element:ty: $array:literal),*) => {
        $(impl Element for $element { const ARRAY: &str = $array; })*
    };
}

elements!(f64: "Float64Array", i32: "Int32Array", i8: "Int8Array", u32: "Uint32Array", u8: "Uint8Array");

#[derive(Debug, Default)]
pub struct Reply {
    /// The members of a JSON object.
    fields: Vec<String>,
    arrays: Vec<Value>,
    /// What the arrays' addresses lead to.
    held: Vec<Box<dyn Any>>,
}

/// A number as JSON. JavaScript reads one that is too large as infinity, which has no spelling of its own.
pub fn number(value: f64) -> String {
    match value {
        f64::INFINITY => "1e999".to_owned(),
        f64::NEG_INFINITY => "-1e999".to_owned(),
        _ => json!(value).to_string(),
    }
}

/// A message, with the command's options as the package has them.
fn in_javascript(message: &str) -> String {
    let options = [
        (", and is null in JSON", ""),
        ("; join compares them one by one", ""),
        (" --grid ", " grid: "),
        (" --max-added", " maxAdded"),
    ];
    options.iter().fold(message.to_owned(), |message, (option, own)| message.replace(option, own))
}

impl Reply {
    /// `json` is the text of its value.
    pub fn field(&mut self, name: &str, json: String) {
        self.fields.push(format!("\"{name}\":{json}"));
    }

    pub fn text(&mut self, name: &str, text: &str) {
        self.field(name, json!(text).to_string());
    }

    pub fn array<T: Element>(&mut self, name: &str, values: Vec<T>) {
        self.arrays.push(json!([
            name,
            T::ARRAY,
            values.as_ptr().expose_provenance(),
            values.len()
        ]));
        self.held.push(Box::new(values));
    }

    pub fn indices(&mut self, name: &str, indices: &[usize]) {
        self.array(name, indices.iter().map(|&index| index as u32).collect());
    }

    /// The field `shapes`, in the form in which they come as an argument.
    pub fn shapes(&mut self, shapes: &Geometries<f64>) {
        let mut bytes = Vec::with_capacity(16 * shapes.vertices().len() + 40 * shapes.len());
        for shape in shapes.iter() {
            let start = bytes.len() + 4;
            bytes.extend([0; 4]);
            write_wkb(&mut bytes, shape);
            let length = (bytes.len() - start) as u32;
            bytes[start - 4..start].copy_from_slice(&length.to_le_bytes());
        }
        self.array("shapes", bytes);
    }

    /// As [`Self::shapes`], with a null for each row of which nothing is left.
    pub fn layer(&mut self, layer: &Layer) -> Result<()> {
        self.shapes(&layer.with_nulls_for_empties()?.floats()?);
        Ok(())
    }

    pub fn to_json(&self, outcome: Result<()>, notes: Vec<String>) -> String {
        let error = outcome.err().map(|error| in_javascript(&error.of_rows()));
        let notes = Value::from_iter(notes.iter().map(|note| in_javascript(note)));
        let (fields, arrays) = (self.fields.join(","), json!(self.arrays));
        format!(
            r#"{{"error":{},"notes":{notes},"fields":{{{fields}}},"arrays":{arrays}}}"#,
            json!(error)
        )
    }
}
