//! The frames of a run: what is drawn, listed, counted and said at each step.

use std::collections::HashMap;

use planum::Coord;
use serde::Serialize;
use serde_json::Value;

use crate::view::{FAR, View, Xy, between};
use crate::words;

/// With more items than this, or more letters in their names, only those in hand are labelled.
const MOST_LABELLED: usize = 40;
const MOST_LETTERS: usize = 110;
const LONGEST_LABEL: usize = 18;
const MOST_LISTED: usize = 30;

/// What a mark means, which sets its look. Later roles are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Input,
    Muted,
    Wall,
    Guide,
    Kept,
    Good,
    Focus,
    Bad,
    Answer,
}

/// Later shapes are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Form {
    Area,
    Line,
    Arrow,
    Dot,
    /// Text beside a place.
    Label,
    /// Text in a cell, which is left out where it would not fit.
    Note,
}

#[derive(Clone, Debug, Serialize)]
pub struct Shape {
    pub form: Form,
    pub points: Vec<Xy>,
    /// The words of a label, or what the pointer shows over another form.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub text: String,
}

impl Shape {
    pub fn new(form: Form, points: impl IntoIterator<Item = Xy>) -> Self {
        let points = points.into_iter().map(|point| point.map(|v| (v * 10.0).round() / 10.0));
        Self { form, points: points.collect(), text: String::new() }
    }

    pub fn line(points: impl IntoIterator<Item = Xy>) -> Self {
        Self::new(Form::Line, points)
    }

    pub fn dot(at: Xy) -> Self {
        Self::new(Form::Dot, [at])
    }

    pub fn label(at: Xy, text: &str) -> Self {
        Self::new(Form::Label, [at]).saying(words::shortened(text, LONGEST_LABEL))
    }

    pub fn rectangle([x1, y1]: Xy, [x2, y2]: Xy) -> Self {
        Self::new(Form::Area, [[x1, y1], [x2, y1], [x2, y2], [x1, y2]])
    }

    pub fn circle([x, y]: Xy, radius: f64) -> Self {
        let steps = (2.0 * radius.sqrt()).clamp(32.0, 128.0) as u32;
        let angles =
            (0..=steps).map(|step| std::f64::consts::TAU * f64::from(step) / f64::from(steps));
        Self::line(angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]))
    }

    pub fn vertical(x: f64) -> Self {
        Self::line([[x, -FAR], [x, FAR]])
    }

    pub fn band(left: f64, right: f64) -> Self {
        Self::rectangle([left, -FAR], [right, FAR])
    }

    pub fn saying(self, text: String) -> Self {
        Self { text, ..self }
    }
}

/// A shape that is seen from one frame on, until before another or to the end.
#[derive(Clone, Debug, Serialize)]
pub struct Mark {
    #[serde(flatten)]
    pub shape: Shape,
    pub role: Role,
    pub from: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<usize>,
}

/// A data structure, as a list.
#[derive(Clone, Debug, Serialize)]
pub struct Panel {
    pub title: &'static str,
    pub items: Vec<(String, Role)>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Frame {
    pub line: Option<usize>,
    pub why: String,
    pub panels: Vec<Panel>,
    pub counts: Vec<usize>,
}

/// What names a mark while it lasts: a kind of thing, and which one.
type Key = (&'static str, usize);

#[derive(Clone, Debug)]
pub struct Film {
    pub view: View,
    /// Whether the coordinates are real ones, for which axes are drawn.
    pub has_axes: bool,
    /// Where each point is drawn. Segment `i` has the points `2i` and `2i + 1`.
    pub at: Vec<Xy>,
    pub names: Vec<String>,
    pub marks: Vec<Mark>,
    pub frames: Vec<Frame>,
    pub counters: &'static [&'static str],
    pub answer: Value,
    is_crowded: bool,
    kept: HashMap<Key, usize>,
    panels: Vec<Panel>,
    counts: Vec<usize>,
}

impl Film {
    /// An empty film whose view holds `points` and `others`.
    pub fn new<T: Coord>(points: &[[T; 2]], others: &[Xy], names: Vec<String>) -> Self {
        let (view, at) = View::around(points, others);
        let letters: usize =
            names.iter().map(|name| name.chars().take(LONGEST_LABEL).count()).sum();
        Self {
            is_crowded: names.len() > MOST_LABELLED || letters > MOST_LETTERS,
            view,
            has_axes: true,
            at,
            names,
            marks: Vec::new(),
            frames: Vec::new(),
            counters: &[],
            answer: Value::Null,
            kept: HashMap::new(),
            panels: Vec::new(),
            counts: Vec::new(),
        }
    }

    pub fn of_points<T: Coord>(points: &[[T; 2]], others: &[Xy], names: &[String]) -> Self {
        let mut film = Self::new(points, others, words::names(names, points.len()));
        for (index, &point) in points.iter().enumerate() {
            let (at, name) = (film.at[index], film.name(index));
            film.fix(Role::Input, Shape::dot(at).saying(format!("{name} {}", words::point(point))));
            if !film.is_crowded {
                film.fix(Role::Input, Shape::label(at, &name));
            }
        }
        film
    }

    pub fn of_segments<T: Coord>(segments: &[[T; 4]], names: &[String]) -> Self {
        let ends = segments.as_flattened().as_chunks().0;
        let mut film = Self::new(ends, &[], words::names(names, segments.len()));
        for (index, pair) in ends.chunks(2).enumerate() {
            let (from, to) = (words::point(pair[0]), words::point(pair[1]));
            let text = format!("{} from {from} to {to}", film.name(index));
            film.fix(Role::Input, film.segment(index).saying(text));
            if !film.is_crowded {
                film.fix(Role::Input, film.segment_label(index));
            }
        }
        film
    }

    pub fn name(&self, index: usize) -> String {
        self.names[index].clone()
    }

    pub fn names_of(&self, indices: &[usize]) -> Vec<String> {
        indices.iter().map(|&index| self.name(index)).collect()
    }

    pub fn through(&self, form: Form, indices: &[usize]) -> Shape {
        Shape::new(form, indices.iter().map(|&index| self.at[index]))
    }

    pub fn segment(&self, index: usize) -> Shape {
        self.through(Form::Line, &[2 * index, 2 * index + 1])
    }

    fn segment_label(&self, index: usize) -> Shape {
        Shape::label(between(self.at[2 * index], self.at[2 * index + 1], 0.2), &self.names[index])
    }

    /// Draws from the next frame to the end.
    pub fn fix(&mut self, role: Role, shape: Shape) {
        self.marks.push(Mark { shape, role, from: self.frames.len(), until: None });
    }

    /// Draws in the next frame only.
    pub fn flash(&mut self, role: Role, shape: Shape) {
        let from = self.frames.len();
        self.marks.push(Mark { shape, role, from, until: Some(from + 1) });
    }

    /// Draws until the key is erased or used again.
    pub fn keep(&mut self, key: Key, role: Role, shape: Shape) {
        self.erase(key);
        self.kept.insert(key, self.marks.len());
        self.fix(role, shape);
    }

    pub fn erase(&mut self, key: Key) {
        if let Some(mark) = self.kept.remove(&key) {
            self.marks[mark].until = Some(self.frames.len());
        }
    }

    pub fn erase_all(&mut self, kind: &str) {
        let keys: Vec<_> = self.kept.keys().copied().filter(|key| key.0 == kind).collect();
        keys.into_iter().for_each(|key| self.erase(key));
    }

    /// Picks out points in the next frame.
    pub fn spot(&mut self, role: Role, indices: &[usize]) {
        for &index in indices {
            self.flash(role, Shape::dot(self.at[index]));
            if self.is_crowded && indices.len() <= MOST_LABELLED {
                self.flash(Role::Input, Shape::label(self.at[index], &self.names[index]));
            }
        }
    }

    /// Picks out segments in the next frame.
    pub fn spot_segments(&mut self, role: Role, indices: &[usize]) {
        for &index in indices {
            self.flash(role, self.segment(index));
            if self.is_crowded && indices.len() <= MOST_LABELLED {
                self.flash(Role::Input, self.segment_label(index));
            }
        }
    }

    /// Sets what a panel lists from the next frame on. A long list loses its middle.
    pub fn list(&mut self, title: &'static str, items: impl IntoIterator<Item = (String, Role)>) {
        let mut items: Vec<_> = items.into_iter().collect();
        if items.len() > MOST_LISTED {
            let hidden = MOST_LISTED - 10..items.len() - 9;
            let gap = (format!("… {} more …", hidden.len()), Role::Muted);
            items.splice(hidden, [gap]);
        }
        match self.panels.iter_mut().find(|panel| panel.title == title) {
            Some(panel) => panel.items = items,
            None => self.panels.push(Panel { title, items }),
        }
    }

    /// Lists items by name, with those `in_hand` picked out.
    pub fn list_names(&mut self, title: &'static str, indices: &[usize], in_hand: &[usize]) {
        let role = |index| if in_hand.contains(index) { Role::Focus } else { Role::Kept };
        let items: Vec<_> = indices.iter().map(|index| (self.name(*index), role(index))).collect();
        self.list(title, items);
    }

    pub fn count(&mut self, counter: usize) {
        self.counts[counter] += 1;
    }

    /// Takes the first frame, with empty panels and the counters at 0.
    pub fn open(
        &mut self,
        panels: &[&'static str],
        counters: &'static [&'static str],
        why: impl Into<String>,
    ) {
        (self.counters, self.counts) = (counters, vec![0; counters.len()]);
        panels.iter().for_each(|title| self.list(title, []));
        self.take(None, why.into());
    }

    /// Takes a frame at a line of the pseudocode, counted from 1.
    pub fn say(&mut self, line: usize, why: impl Into<String>) {
        self.take(Some(line), why.into());
    }

    /// Takes the last frame, which lists the answer in full.
    pub fn close(mut self, line: usize, why: String, shown: Vec<String>, answer: Value) -> Self {
        let items = shown.into_iter().map(|text| (text, Role::Answer)).collect();
        self.panels.insert(0, Panel { title: "Answer", items });
        self.say(line, why);
        self.marks.retain(|mark| mark.until != Some(mark.from) && !mark.shape.points.is_empty());
        self.marks.sort_by_key(|mark| (mark.shape.form, mark.role));
        Self { answer, ..self }
    }

    fn take(&mut self, line: Option<usize>, why: String) {
        let (panels, counts) = (self.panels.clone(), self.counts.clone());
        self.frames.push(Frame { line, why, panels, counts });
    }

    /// Draws a ring as the answer, in the next frame.
    pub fn spot_ring(&mut self, ring: &[usize]) {
        self.flash(Role::Answer, self.through(Form::Area, ring));
        self.flash(Role::Answer, self.outline(ring));
        self.spot(Role::Answer, ring);
    }

    pub fn outline(&self, ring: &[usize]) -> Shape {
        Shape::line(ring.iter().chain(ring.first()).map(|&index| self.at[index]))
    }
}
