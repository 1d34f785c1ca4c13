//! The builder.

use crate::bounds::is_finite;
use crate::cells::Cells;
use crate::layer::{Chains, Layer, Shape};
use crate::{PointCloud, Role, Xy, page};

/// A picture of geometry, with y up and equal scales on both axes.
///
/// - Every finite coordinate draws. A vertex with a NaN or infinite coordinate is left out.
/// - Answers cover inputs and points cover lines, whatever the order of the calls.
/// - Each layer takes the text of its legend entry. Layers with the same role and text share an
///   entry, and an empty text or layer gives none.
/// - All text is shown as text. Control characters are spelled out, and long text is cut short.
/// - A layer too large for outlines is drawn as an embedded image of its density, of at most
///   0.5 MB, in which stray points stay visible.
///
/// ```
/// use planum_draw::{Plot, Role};
///
/// let shell = vec![[0.0, 0.0], [9.0, 0.0], [9.0, 6.0], [0.0, 6.0]];
/// let hole = vec![[3.0, 2.0], [6.0, 2.0], [5.0, 4.0]];
/// let mut plot = Plot::new("Route");
/// plot.axis_names("east", "north")
///     .polygons(Role::Input, "park", [[shell, hole]])
///     .segments(Role::Muted, "explored", [[[1.0, 3.0], [3.0, 2.0]]])
///     .polylines(Role::Answer, "route", [[[1.0, 3.0], [5.0, 4.0], [8.0, 3.0]]])
///     .circles(Role::SecondAnswer, "reach", [([8.0, 3.0], 0.5)])
///     .arrows(Role::SecondInput, "wind", [[[1.0, 5.0], [2.0, 5.5]]]);
/// assert!(plot.to_svg().starts_with("<svg"));
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    pub(crate) title: String,
    pub(crate) subtitle: String,
    pub(crate) axis_names: [String; 2],
    pub(crate) axes: Axes,
    /// Longitudes run from 0 to 360.
    pub(crate) is_turned: bool,
    pub(crate) layers: Vec<Layer>,
    pub(crate) labels: Vec<(Xy, String)>,
}

/// What the coordinates are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axes {
    Plain,
    LonLat,
    ColumnsAndRows,
}

impl Plot {
    /// An empty plot with a title.
    pub fn new(title: impl Into<String>) -> Self {
        Plot {
            title: title.into(),
            subtitle: String::new(),
            axis_names: ["x".into(), "y".into()],
            axes: Axes::Plain,
            is_turned: false,
            layers: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// Sets the line under the title.
    pub fn subtitle(&mut self, text: impl Into<String>) -> &mut Self {
        self.subtitle = text.into();
        self
    }

    /// Names the axes, which are otherwise `x` and `y`.
    pub fn axis_names(&mut self, x: impl Into<String>, y: impl Into<String>) -> &mut Self {
        self.axis_names = [x.into(), y.into()];
        self
    }

    /// Marks the axes as longitude and latitude, in degrees. A degree of longitude is drawn as long as it is at the middle latitude.
    pub fn lon_lat(&mut self) -> &mut Self {
        self.axes = Axes::LonLat;
        self.axis_names("longitude", "latitude")
    }

    /// As [`lon_lat`](Self::lon_lat), with 180 in the middle: whatever is added later, but for clouds, has
    /// 360 added to its western longitudes.
    pub fn over_antimeridian(&mut self) -> &mut Self {
        self.is_turned = true;
        self.lon_lat()
    }

    fn turned(&self, [x, y]: Xy) -> Xy {
        [if self.is_turned && x < 0.0 { x + 360.0 } else { x }, y]
    }

    /// Marks the axes as the columns and rows of a grid: y runs downwards, and ticks are whole.
    pub fn columns_and_rows(&mut self) -> &mut Self {
        self.axes = Axes::ColumnsAndRows;
        self.axis_names("column", "row")
    }

    /// Adds a grid of `width` columns, given row by row, and fills the cells that are `true`.
    /// The cell in column x and row y is the unit square centred on (x, y).
    ///
    /// ```
    /// use planum_draw::{Plot, Role};
    ///
    /// let walls = "..#..#...".chars().map(|cell| cell == '#');
    /// let svg = Plot::new("Maze").columns_and_rows().cells(Role::Muted, "wall", 3, walls).to_svg();
    /// assert!(svg.contains(">row<"));
    /// ```
    pub fn cells(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        width: usize,
        filled: impl IntoIterator<Item = bool>,
    ) -> &mut Self {
        self.add(role, legend.into(), Shape::Cells(Cells::new(width, filled)))
    }

    /// Adds points, in bounded memory.
    pub fn points(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> &mut Self {
        let cloud = points.into_iter().map(|point| self.turned(point)).collect();
        self.cloud(role, legend, cloud)
    }

    /// Adds points that were gathered earlier.
    pub fn cloud(&mut self, role: Role, legend: impl Into<String>, cloud: PointCloud) -> &mut Self {
        self.add(role, legend.into(), Shape::Points(cloud))
    }

    /// Adds segments. One of zero length shows as a dot.
    pub fn segments(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        segments: impl IntoIterator<Item = [[f64; 2]; 2]>,
    ) -> &mut Self {
        self.polylines(role, legend, segments)
    }

    /// Adds open chains of vertices.
    pub fn polylines(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        lines: impl IntoIterator<Item = impl IntoIterator<Item = [f64; 2]>>,
    ) -> &mut Self {
        self.add(role, legend.into(), Shape::Lines(Chains::of(lines)))
    }

    /// Adds one polygon with no holes. With two vertices it is a segment, and with one a dot.
    pub fn polygon(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        ring: impl IntoIterator<Item = [f64; 2]>,
    ) -> &mut Self {
        self.polygons(role, legend, [[ring]])
    }

    /// Adds polygons, each a list of rings, closed or not, filled by the even-odd rule.
    pub fn polygons(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        polygons: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = [f64; 2]>>>,
    ) -> &mut Self {
        let (mut rings, mut ends) = (Chains::default(), Vec::new());
        for polygon in polygons {
            rings.extend(polygon);
            ends.push(rings.len());
        }
        self.add(role, legend.into(), Shape::Polygons(rings, ends))
    }

    /// Adds circles by centre and radius. A negative, NaN or infinite radius leaves one out.
    pub fn circles(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        circles: impl IntoIterator<Item = ([f64; 2], f64)>,
    ) -> &mut Self {
        let drawable =
            |(centre, radius): &(Xy, f64)| is_finite(centre) && (0.0..=f64::MAX).contains(radius);
        self.add(
            role,
            legend.into(),
            Shape::Circles(circles.into_iter().filter(drawable).collect()),
        )
    }

    /// Adds arrows, each from its first point to its second.
    pub fn arrows(
        &mut self,
        role: Role,
        legend: impl Into<String>,
        arrows: impl IntoIterator<Item = [[f64; 2]; 2]>,
    ) -> &mut Self {
        self.add(role, legend.into(), Shape::Arrows(Chains::of(arrows)))
    }

    /// Writes a text beside a point.
    ///
    /// Labels neither overlap nor leave the picture: those with no room are dropped.
    /// Of very many, a few dozen spread over the picture are shown.
    pub fn label(&mut self, at: [f64; 2], text: impl Into<String>) -> &mut Self {
        let text = text.into();
        if is_finite(&at) && !text.trim().is_empty() {
            self.labels.push((self.turned(at), text));
        }
        self
    }

    /// Renders a self-contained SVG document, 960 pixels wide, in time linear in the geometry.
    pub fn to_svg(&self) -> String {
        page::render(self)
    }

    /// Renders the same picture as a PNG file of under 2 MB.
    ///
    /// The font is built in, so every machine gives the same pixels. It has Latin, Greek, Cyrillic
    /// and several more scripts. Other letters, such as Chinese ones, show as boxes.
    ///
    /// ```
    /// assert!(planum_draw::Plot::new("Nothing").to_png().starts_with(b"\x89PNG"));
    /// ```
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Vec<u8> {
        crate::bitmap::render(&self.to_svg())
    }

    fn add(&mut self, role: Role, legend: String, mut shape: Shape) -> &mut Self {
        if let Shape::Lines(chains) | Shape::Arrows(chains) | Shape::Polygons(chains, _) =
            &mut shape
        {
            chains.vertices_mut().iter_mut().for_each(|vertex| *vertex = self.turned(*vertex));
        }
        self.layers.push(Layer { role, legend, shape });
        self
    }
}
