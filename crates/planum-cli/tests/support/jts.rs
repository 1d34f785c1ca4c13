//! Reads the XML test cases of JTS.

use std::path::Path;

use planum_io::{Geometries, Geometry, Input, ReadOptions};

/// One operation, with the WKT of its arguments in order.
#[derive(Debug)]
pub struct Operation {
    pub case: String,
    /// In lower case.
    pub name: String,
    pub first: String,
    pub second: Option<String>,
    /// The matrix of `relate`.
    pub third: Option<String>,
    pub answer: String,
}

pub fn operations(file: &Path) -> Vec<Operation> {
    let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
    let document = roxmltree::Document::parse(&text).unwrap();
    let operations = document.descendants().filter(|node| node.has_tag_name("op")).map(|op| {
        let case = op.ancestors().find(|node| node.has_tag_name("case")).unwrap();
        let child = |tag: &str| {
            let node = case.children().find(|node| node.has_tag_name(&*tag.to_lowercase()))?;
            Some(node.text()?.trim().to_owned())
        };
        Operation {
            case: child("desc").unwrap_or_default(),
            name: op.attribute("name").unwrap().to_lowercase(),
            first: child(op.attribute("arg1").unwrap_or("a")).unwrap(),
            second: op.attribute("arg2").and_then(child),
            third: op.attribute("arg3").map(str::to_owned),
            answer: op.text().unwrap_or_default().trim().to_owned(),
        }
    });
    operations.collect()
}

/// The geometry of some WKT, in floats.
pub fn geometry(wkt: &str) -> Result<Geometry<f64>, planum_io::Error> {
    let mut features =
        planum_io::read_features(Input::bytes("case.wkt", wkt), &ReadOptions::default())?;
    features.make_float();
    let Geometries::Float(mut all) = features.geometries() else { panic!("not floats") };
    Ok(all.pop().unwrap_or_default())
}
