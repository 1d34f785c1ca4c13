//! KML and GPX. A document is read as a stream, with a small tree for each feature.

pub mod gpx;
pub mod kml;

use crate::base::error::{Fault, quoted};
use crate::base::text::Lines;
use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

const DEEPEST: usize = 200;

/// Names have no prefix.
#[derive(Debug, Default)]
struct Element {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Element>,
    /// Where its start tag ends.
    offset: usize,
}

impl Element {
    fn start(tag: &BytesStart, offset: usize) -> Result<Self, String> {
        let mut element =
            Self { name: tag.local_name().into_inner().to_owned(), offset, ..Self::default() };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let value = attribute
                .normalized_value(XmlVersion::default())
                .map_err(|error| error.to_string())?;
            element
                .attributes
                .push((attribute.key.local_name().into_inner().to_owned(), value.into_owned()));
        }
        Ok(element)
    }

    fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    fn text_of<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        self.all(name).next().map(|child| child.text.trim())
    }
}

/// Hands each element with one of these `names` to `visit`, with its line and the elements around it.
/// Those hold what has come before it, apart from what was handed over.
fn walk(
    bytes: Vec<u8>,
    root: &str,
    names: &[&str],
    mut visit: impl FnMut(Element, &[Element], u64) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let text = String::from_utf8(bytes).map_err(|_| Fault::new("the text is not UTF-8"))?;
    let (mut reader, mut lines) = (quick_xml::Reader::from_str(&text), Lines::new(text.as_bytes()));
    (reader.config_mut().expand_empty_elements, reader.config_mut().allow_dangling_amp) =
        (true, true);
    let (mut open, mut has_root) = (Vec::<Element>::new(), false);
    loop {
        let event = reader.read_event();
        let offset = (reader.buffer_position() as usize).min(text.len());
        let mut broken =
            |cause: String| Fault::at(lines.at(offset), format!("invalid XML: {cause}"));
        let content = match event.map_err(|error| broken(error.to_string()))? {
            Event::Start(_) if open.len() == DEEPEST => {
                return Err(broken(format!("elements nest deeper than the limit of {DEEPEST}")));
            }
            Event::Start(tag) => {
                open.push(Element::start(&tag, offset).map_err(broken)?);
                has_root |= open[0].name == root || open[0].name == "Document";
                continue;
            }
            Event::End(_) => {
                match (open.pop(), open.last_mut()) {
                    (Some(element), _) if names.contains(&element.name.as_str()) => {
                        let line = lines.at(element.offset);
                        visit(element, &open, line)?;
                    }
                    (Some(element), Some(parent)) => parent.children.push(element),
                    _ => {}
                }
                continue;
            }
            Event::Text(content) => content.xml10_content().into_owned(),
            Event::CData(content) => content.xml10_content().into_owned(),
            Event::GeneralRef(name) => {
                match name.resolve_char_ref().map_err(|error| broken(error.to_string()))? {
                    Some(letter) => letter.into(),
                    // HTML's entities are common in descriptions, and stay as they are.
                    None => resolve_xml_entity(&name)
                        .map_or_else(|| format!("&{};", &*name), str::to_owned),
                }
            }
            Event::Eof => break,
            _ => continue,
        };
        if let Some(parent) =
            open.last_mut().filter(|parent| !(parent.text.is_empty() && content.trim().is_empty()))
        {
            parent.text += &content;
        }
    }
    match open.last() {
        Some(element) => Err(Fault::new(format!(
            "the file ends too early, within {}",
            quoted(element.name.as_bytes())
        ))),
        None if has_root => Ok(()),
        None => Err(Fault::new(format!("this is not {}", root.to_uppercase()))),
    }
}
