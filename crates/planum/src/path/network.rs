//! Networks on a map: lengths, nearest nodes, and lines joined where they share a vertex.

use crate::index::ordering::Sort;
use crate::kernel::point::{check_finite, check_rings, finite_points};
use crate::{AsPoint, Coord, Error, Metric, Point, Result};

/// The mean radius of the Earth in metres, by the IUGG.
const EARTH_RADIUS: f64 = 6_371_008.8;

/// What coordinates mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Surface {
    /// Places in the plane, with lengths in their unit.
    #[default]
    Plane,
    /// Longitude and latitude in degrees, with great-circle lengths in metres on a spherical Earth.
    Earth,
}

pub(super) fn on_unit_sphere(place: Point<f64>) -> [f64; 3] {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
        [place.x, place.y].map(|v| libm::sincos(v.to_radians()));
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
}

fn squared_norm(a: [f64; 3], b: [f64; 3], sign: f64) -> f64 {
    (0..3).map(|k| (a[k] + sign * b[k]).powi(2)).sum()
}

impl Surface {
    /// The length of the shortest way from `a` to `b`.
    ///
    /// # Errors
    /// [`Error::NonFinite`], with the argument's position.
    ///
    /// ```
    /// let degree = planum::path::Surface::Earth.distance([179.5, 0.0], [-179.5, 0.0])?;
    /// assert_eq!(degree.round(), 111_195.0);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn distance<P: AsPoint>(self, a: P, b: P) -> Result<f64> {
        let [a, b] = finite_points([a, b])?;
        if self == Self::Plane {
            return Ok(Metric::Euclidean.measure(a, b));
        }
        // The half-angle from both chords is accurate for neighbours and antipodes alike.
        let [a, b] = [a, b].map(|place| on_unit_sphere(place.to_f64()));
        Ok(2.0
            * EARTH_RADIUS
            * libm::atan2(squared_norm(a, b, -1.0).sqrt(), squared_norm(a, b, 1.0).sqrt()))
    }

    /// The index of the first of the `places` that is nearest to `point`, in O(n); `None` if there
    /// are none. In the plane that is decided exactly.
    ///
    /// # Errors
    /// [`Error::NonFinite`] with a place's index, or [`Error::InvalidArgument`] for the point.
    ///
    /// ```
    /// assert_eq!(planum::path::Surface::Plane.nearest(&[[0, 0], [5, 5]], [3, 3]), Ok(Some(1)));
    /// ```
    pub fn nearest<T: Coord>(
        self,
        places: &[impl AsPoint<Coord = T>],
        point: impl AsPoint<Coord = T>,
    ) -> Result<Option<usize>> {
        check_finite(places)?;
        let point = Some(point.to_point()).filter(|point| point.is_finite());
        let point = point.ok_or(Error::InvalidArgument { name: "point", expected: "finite" })?;
        let places = places.iter().map(AsPoint::to_point).enumerate();
        Ok(if self == Self::Plane {
            places
                .min_by(|a, b| Metric::Euclidean.order([a.1, point, b.1, point]))
                .map(|best| best.0)
        } else {
            let target = on_unit_sphere(point.to_f64());
            let chords = places.map(|(index, place)| {
                (index, squared_norm(on_unit_sphere(place.to_f64()), target, -1.0))
            });
            chords.min_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
        })
    }
}

/// Nodes and two-way edges, as [`Graph::two_way`](super::Graph::two_way) takes them.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Network<T> {
    /// The distinct vertices, in order of first appearance.
    pub places: Vec<Point<T>>,
    /// Each edge of each line in order, as its two nodes and its length.
    pub edges: Vec<(usize, usize, f64)>,
}

/// The network of `lines` that are joined wherever they share a vertex, in O(n log n). Lines that
/// merely cross, as at a bridge, are not joined. On the Earth, the longitudes 180 and -180 are one.
///
/// # Errors
/// [`Error::NonFinite`], with vertices counted through all lines.
///
/// ```
/// use planum::path::{Surface, join_lines};
///
/// let network = join_lines(&[[[0, 0], [3, 4]], [[3, 4], [3, 0]]], Surface::Plane)?;
/// assert_eq!(network.edges, [(0, 1, 5.0), (1, 2, 4.0)]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn join_lines<P: AsPoint>(
    lines: &[impl AsRef<[P]>],
    surface: Surface,
) -> Result<Network<P::Coord>> {
    check_rings(lines.iter().map(AsRef::as_ref))?;
    let vertices: Vec<_> = lines.iter().flat_map(AsRef::as_ref).map(P::to_point).collect();
    // On the Earth, 180 and -180 are one meridian.
    let is_on_seam =
        |vertex: usize| surface == Surface::Earth && vertices[vertex].to_f64().x.abs() == 180.0;
    let compare = |&a: &usize, &b: &usize| match (is_on_seam(a), is_on_seam(b)) {
        (true, true) => Point { x: vertices[a].x, ..vertices[b] }.order(vertices[a]),
        (first, second) => first.cmp(&second).then_with(|| vertices[a].order(vertices[b])),
    };
    let mut order: Vec<usize> = (0..vertices.len()).collect();
    order.sort_stably_with(compare);
    let mut nodes = vec![0; vertices.len()];
    for same in order.chunk_by(|a, b| compare(a, b).is_eq()) {
        same.iter().for_each(|&vertex| nodes[vertex] = same[0]);
    }
    let mut network = Network { places: Vec::new(), edges: Vec::new() };
    let follows = lines.iter().flat_map(|line| (0..line.as_ref().len()).map(|k| k > 0));
    for (vertex, follows) in follows.enumerate() {
        nodes[vertex] =
            if nodes[vertex] == vertex { network.places.len() } else { nodes[nodes[vertex]] };
        if nodes[vertex] == network.places.len() {
            network.places.push(vertices[vertex]);
        }
        if follows {
            network.edges.push((
                nodes[vertex - 1],
                nodes[vertex],
                surface.distance(vertices[vertex - 1], vertices[vertex])?,
            ));
        }
    }
    Ok(network)
}
