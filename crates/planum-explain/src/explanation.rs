//! A finished run, and the forms it takes.

use planum::Geometries;
use planum::geometry::GeometryType;
use serde_json::{Map, Value, json};

use crate::film::{Film, Form, Frame, Mark, Role, Shape};
use crate::{Algorithm, page};

/// The steps of one run of an algorithm. The first shows the input, and the last the answer.
///
/// ```
/// let shoelace = planum_explain::Algorithm::named("shoelace")?.example();
/// assert_eq!(shoelace.step_count(), 8);
/// assert_eq!(shoelace.sentences().last(), Some(shoelace.conclusion()));
/// assert!(shoelace.conclusion().starts_with("The area is 31.5"));
/// assert!(shoelace.to_json().contains(r#""area":31.5"#));
/// assert!(shoelace.to_html().contains("<title>The shoelace formula"));
/// # Ok::<(), planum_explain::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(crate) algorithm: Algorithm,
    pub(crate) film: Film,
}

impl Explanation {
    /// How many steps the page has.
    pub fn step_count(&self) -> usize {
        self.film.frames.len()
    }

    /// The sentence of each step, which says why it happens.
    pub fn sentences(&self) -> impl ExactSizeIterator<Item = &str> {
        self.film.frames.iter().map(|frame| frame.why.as_str())
    }

    /// The sentence of the last step, which states the answer.
    pub fn conclusion(&self) -> &str {
        self.film.frames.last().map_or("", |frame| &frame.why)
    }

    /// The same run, drawn over some lines and polygons, such as the obstacles that a graph leads round. They are in
    /// the coordinates of the input's points, and do not widen the picture. An edge is drawn true if its ends are
    /// within 1,000 times the picture's size.
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    /// use planum_explain::{Algorithm, Input};
    ///
    /// let mut pond = Builder::new();
    /// pond.push(GeometryType::Polygon, [[[[1.0, 1.0], [3.0, 1.0], [2.0, 2.0]]]])?;
    /// let fence = Algorithm::named("graham")?.explain(Input::Points(&[[0, 0], [4, 0], [2, 4]]), &[])?;
    /// assert!(fence.with_backdrop(&pond.finish()?).to_html().contains("[[250.0,250.0],[750.0,250.0],[500.0,500.0]"));
    /// # Ok::<(), planum_explain::Error>(())
    /// ```
    pub fn with_backdrop(mut self, shapes: &Geometries<f64>) -> Self {
        let (view, mut areas, mut lines) = (self.film.view, Vec::new(), Vec::new());
        let mark = |form, role, points: &[[f64; 2]]| {
            let shape = Shape::new(form, points.iter().map(|&point| view.place(point)));
            (points.len() > 1).then_some(Mark { shape, role, from: 0, until: None })
        };
        for part in shapes.iter().flat_map(|shape| shape.parts()) {
            // One outline goes out to each ring and back, and the even-odd rule leaves the holes empty.
            let mut area = Vec::new();
            for chain in part.chains() {
                let mut line = chain.to_vec();
                if part.geometry_type() == Some(GeometryType::Polygon) {
                    line.extend(chain.first());
                    area.extend(&line);
                    area.extend(area.first().copied());
                }
                lines.extend(mark(Form::Line, Role::Wall, &line));
            }
            areas.extend(mark(Form::Area, Role::Muted, &area));
        }
        areas.append(&mut lines);
        areas.append(&mut self.film.marks);
        self.film.marks = areas;
        self
    }

    /// The player: one page that loads nothing else.
    pub fn to_html(&self) -> String {
        page::player(self)
    }

    /// One JSON object with `algorithm`, `title`, `pseudocode`, `steps` and `answer`.
    ///
    /// A step has its `line` of the pseudocode (from 1, and null at first), `why`, `structures` and
    /// `counters`. The answer has the field names of the matching command, and its `indices` are
    /// positions in the input.
    pub fn to_json(&self) -> String {
        let steps: Vec<_> = self.film.frames.iter().map(|frame| self.step(frame)).collect();
        let story = self.algorithm.0;
        json!({
            "algorithm": self.algorithm.name(),
            "title": story.title,
            "pseudocode": story.code,
            "steps": steps,
            "answer": self.film.answer,
        })
        .to_string()
    }

    fn step(&self, frame: &Frame) -> Value {
        let structures = frame.panels.iter().map(|panel| {
            let items: Vec<_> = panel.items.iter().map(|item| &item.0).collect();
            json!({ "title": panel.title, "items": items })
        });
        let counters = self.film.counters.iter().zip(&frame.counts);
        let counters = counters.map(|(&name, &count)| (name.to_owned(), count.into()));
        json!({
            "line": frame.line,
            "why": frame.why,
            "structures": structures.collect::<Value>(),
            "counters": counters.collect::<Map<_, _>>(),
        })
    }
}
