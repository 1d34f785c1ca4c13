//! TopoJSON, whose lines and rings are lists of shared arcs.

use super::Reader;
use crate::base::allowance::Allowance;
use crate::base::error::{Fault, quoted};
use crate::base::layer::Layers;
use crate::base::number::{self, Number};
use crate::base::options::ReadOptions;
use crate::base::text::Lines;
use crate::model::draft::{Draft, check_nesting, type_named};
use crate::model::json::{Step, elements, members, select};
use planum::geometry::GeometryType;

type Vertex = [Number; 2];

struct Topology<'a> {
    /// The scale and the translation of a quantised topology.
    transform: Option<[[f64; 2]; 2]>,
    arcs: Vec<Vec<Vertex>>,
    is_decimal: bool,
    has_z: std::cell::Cell<bool>,
    allowance: &'a Allowance,
}

fn list(text: &str) -> Step<'_, impl Iterator<Item = &str>> {
    if text.starts_with('[') {
        return Ok(elements(text));
    }
    Err((text, format!("expected an array, but found {}", quoted(text.as_bytes()))))
}

/// Reads one of its objects. If that is a collection, each member is a feature.
pub(super) fn read(
    text: &str,
    reader: &mut Reader,
    lines: &mut Lines,
    allowance: &Allowance,
    options: &ReadOptions,
) -> Result<(), Fault> {
    let [objects, arcs, transform] = select(text, ["objects", "arcs", "transform"]);
    let (names, objects): (Vec<String>, Vec<_>) = members(objects.unwrap_or_default())
        .map(|(name, object)| (name.into_owned(), object))
        .unzip();
    let object = objects[Layers { noun: "object", names: &names }.choose(options, |_| false)?.0];
    let mut topology = Topology {
        transform: None,
        arcs: Vec::new(),
        is_decimal: options.decimal,
        has_z: false.into(),
        allowance,
    };
    let loaded = topology.load(arcs, transform);
    loaded.map_err(|(piece, cause)| Fault::at(lines.of(piece), cause))?;
    let items = match select(object, ["type", "geometries"]) {
        [Some("\"GeometryCollection\""), Some(all)] if all.starts_with('[') => {
            elements(all).collect()
        }
        _ => vec![object],
    };
    for item in items {
        let drafted = topology.geometry(item, &mut reader.features.draft, 0);
        allowance.spend(0)?;
        reader.add(item, select(item, ["properties", "id"]), drafted, lines)?;
    }
    reader.features.draft.has_z = topology.has_z.get();
    reader.features.note_if_lon_lat();
    Ok(())
}

impl Topology<'_> {
    fn load<'t>(&mut self, arcs: Option<&'t str>, transform: Option<&'t str>) -> Step<'t> {
        if let Some(transform) = transform.filter(|&text| text != "null") {
            let [Some(scale), Some(translate)] = select(transform, ["scale", "translate"]) else {
                return Err((transform, "the transform needs a scale and a translate".to_owned()));
            };
            self.is_decimal = false;
            self.transform = Some(
                [self.pair(scale)?, self.pair(translate)?].map(|pair| pair.map(Number::to_f64)),
            );
        }
        for arc in arcs.map(list).transpose()?.into_iter().flatten() {
            // In a quantised arc, each position is a step from the one before.
            let mut sum = [0.0; 2];
            let vertex = |position| {
                let step = self.pair(position)?;
                sum = [0, 1].map(|axis| sum[axis] + step[axis].to_f64());
                self.placed(
                    if self.transform.is_some() { sum.map(Number::Float) } else { step },
                    position,
                )
            };
            let vertices = list(arc)?.map(vertex).collect::<Step<_>>()?;
            self.arcs.push(vertices);
        }
        Ok(())
    }

    fn pair<'t>(&self, position: &'t str) -> Step<'t, Vertex> {
        let mut numbers = list(position)?.map(|text| {
            number::parse_as(text.as_bytes(), self.is_decimal).map_err(|cause| (text, cause))
        });
        let mut next = || {
            numbers
                .next()
                .unwrap_or_else(|| Err((position, "a position needs 2 numbers".to_owned())))
        };
        let pair = [next()?, next()?];
        self.has_z.set(
            self.has_z.get() || numbers.next().is_some_and(|z| z.is_ok_and(|z| z.to_f64() != 0.0)),
        );
        Ok(pair)
    }

    fn placed<'t>(&self, vertex: Vertex, position: &'t str) -> Step<'t, Vertex> {
        let Some([scale, translate]) = self.transform else { return Ok(vertex) };
        let [x, y] = [0, 1].map(|axis| {
            crate::base::binary::finite(vertex[axis].to_f64() * scale[axis] + translate[axis])
        });
        x.and_then(|x| Ok([x, y?])).map_err(|cause| (position, cause))
    }

    /// Each arc starts where the one before it ends. A negative number is an arc backwards.
    fn chain<'t>(&self, numbers: &'t str, draft: &mut Draft) -> Step<'t> {
        for (at, text) in list(numbers)?.enumerate() {
            let number = text.parse::<isize>().ok();
            let arc = number.and_then(|number| self.arcs.get(number.max(!number) as usize));
            let arc =
                arc.ok_or_else(|| (text, format!("there is no arc {}", quoted(text.as_bytes()))))?;
            self.allowance.spend(16 * arc.len() as u64).map_err(|fault| (text, fault.cause))?;
            for step in usize::from(at > 0)..arc.len() {
                draft.push(arc[if number < Some(0) { arc.len() - 1 - step } else { step }]);
            }
        }
        Ok(())
    }

    fn part<'t>(&self, part_type: GeometryType, text: &'t str, draft: &mut Draft) -> Step<'t> {
        match part_type {
            GeometryType::Point => draft.push(self.placed(self.pair(text)?, text)?),
            GeometryType::Polygon => list(text)?.try_for_each(|ring| {
                self.chain(ring, draft)?;
                draft.end_ring().map_err(|cause| (ring, cause))
            })?,
            _ => self.chain(text, draft)?,
        }
        draft.end_part();
        Ok(())
    }

    fn geometry<'t>(
        &self,
        item: &'t str,
        draft: &mut Draft,
        depth: usize,
    ) -> Step<'t, Option<GeometryType>> {
        check_nesting(depth).map_err(|cause| (item, cause))?;
        let [name, arcs, coordinates, geometries] =
            select(item, ["type", "arcs", "coordinates", "geometries"]);
        if name == Some("null") {
            return Ok(None);
        }
        let kind = name.and_then(|name| type_named(name.trim_matches('"').as_bytes()));
        let kind = kind.ok_or_else(|| (item, "it has no type of TopoJSON geometry".to_owned()))?;
        let (key, content) = match kind.part_type() {
            GeometryType::GeometryCollection => ("geometries", geometries),
            GeometryType::Point => ("coordinates", coordinates),
            _ => ("arcs", arcs),
        };
        let content =
            content.ok_or_else(|| (item, format!("the {} has no \"{key}\"", kind.name())))?;
        match kind {
            GeometryType::GeometryCollection => list(content)?
                .try_for_each(|member| self.geometry(member, draft, depth + 1).map(drop)),
            _ if kind == kind.part_type() => self.part(kind, content, draft),
            _ => list(content)?.try_for_each(|part| self.part(kind.part_type(), part, draft)),
        }?;
        Ok(Some(draft.end_member(kind)))
    }
}
