//! Layers too large for outlines, as an embedded image of their density.

use std::f64::consts::TAU;

use base64::Engine as _;

use crate::bounds::Bounds;
use crate::frame::Frame;
use crate::layer::{Layer, Shape};
use crate::{PointCloud, Xy, emit, marks};

/// Shades of a layer's colour: four bits a pixel.
const SHADES: u8 = 16;
/// The shade of a polygon's inside. Those above it show density.
const FILL: u8 = 1;
/// A point is a stray if it has little company within a block or so of this many pixels.
const BLOCK: usize = 6;
const MOST_STRAYS: usize = 4000;

pub(crate) fn draw(out: &mut String, layer: &Layer, frame: &Frame) {
    let mut raster = Raster::new(frame);
    raster.paint(&layer.shape, frame);
    let mut strays = Vec::new();
    if layer.shape.is_points() {
        strays = raster.strays();
        raster.soften();
    }
    let png = raster.encode(layer).expect("a panel is a valid size for a PNG in memory");
    let (width, height) = (raster.width, raster.height);
    let data = base64::engine::general_purpose::STANDARD.encode(png);
    emit!(out, r#"<image width="{width}" height="{height}" href="data:image/png;base64,{data}"/>"#);
    if !strays.is_empty() {
        marks::dots(out, layer.role, 3000.max(strays.len() as u64 * 10), strays);
    }
}

pub(crate) struct Raster {
    width: usize,
    height: usize,
    density: Vec<f32>,
    /// A bit a pixel: whether an odd number of the current polygon's edges cross its row there.
    crossings: Vec<u64>,
    /// A bit a pixel: whether it lies in any polygon.
    filled: Vec<u64>,
}

impl Raster {
    pub fn new(frame: &Frame) -> Self {
        let [width, height] = frame.size.map(|side| side as usize);
        let bits = vec![0; width.div_ceil(64) * height];
        let density = vec![0.0; width * height];
        Raster { width, height, density, crossings: bits.clone(), filled: bits }
    }

    pub fn paint(&mut self, shape: &Shape, frame: &Frame) {
        let project = |point: &Xy| frame.project(*point);
        match shape {
            Shape::Points(cloud) => self.cloud(cloud, frame),
            Shape::Lines(lines) | Shape::Arrows(lines) => {
                lines.iter().for_each(|line| self.chain(line.iter().map(project)));
            }
            Shape::Polygons(rings, ends) => {
                for polygon in rings.groups(ends) {
                    let mut bounds = Bounds::default();
                    for ring in polygon {
                        let closed = || ring.iter().chain(&ring[..1]).map(project);
                        self.chain(closed());
                        closed().zip(closed().skip(1)).for_each(|(a, b)| self.mark_crossings(a, b));
                        bounds = bounds.union(Bounds::of(closed()));
                    }
                    self.fill_between_crossings(&bounds);
                }
            }
            Shape::Cells(cells) => {
                for run in &cells.runs {
                    self.cover(&Bounds::of([&run.min, &run.max].map(project)), 1.0);
                }
            }
            Shape::Circles(circles) => {
                for (centre, radius) in circles {
                    let ([x, y], radius) = (project(centre), frame.length(*radius));
                    let sides = (6.0 * radius.sqrt()).ceil().max(1.0);
                    let angles = (0..=sides as u32).map(|side| f64::from(side) * TAU / sides);
                    self.chain(angles.map(|a| [x + radius * a.cos(), y + radius * a.sin()]));
                }
            }
        }
    }

    /// How many pixels of an area within the panel have a point or a line on them.
    pub fn covered(&self, area: &Bounds) -> usize {
        let rows =
            self.density.chunks(self.width).take(area.max[1] as usize).skip(area.min[1] as usize);
        rows.flat_map(|row| &row[area.min[0] as usize..area.max[0] as usize])
            .filter(|&&density| density > 0.0)
            .count()
    }

    fn add(&mut self, [x, y]: Xy, weight: f32) {
        // The frame pads the data, so only the bounds of the slice need care.
        let index = y as u32 as usize * self.width + x as u32 as usize;
        if let Some(density) = self.density.get_mut(index) {
            *density += weight;
        }
    }

    fn cloud(&mut self, cloud: &PointCloud, frame: &Frame) {
        cloud.loose.iter().for_each(|point| self.add(frame.project(*point), 1.0));
        let Some(grid) = &cloud.grid else { return };
        let (origin, side) = (frame.project(grid.origin), frame.length(grid.cell));
        // Cells are this large only at the least subnormal size, where all points lie on corners.
        let (shift, spread) = if side > 2.0 { (0.5, 0.01) } else { (0.0, side.max(0.01)) };
        for (centre, count) in grid.cells() {
            let middle = [0, 1]
                .map(|axis| origin[axis] + frame.direction[axis] * (centre[axis] - shift) * side);
            let [min, max] = [-0.5, 0.5].map(|half| {
                [0, 1].map(|axis| middle[axis] + half * spread * frame.direction[axis].abs())
            });
            self.cover(
                &Bounds { min, max },
                f64::from(count) / (spread * spread * frame.direction[0]),
            );
        }
    }

    /// Each pixel gets its share of the area; whole cells would beat against pixels.
    fn cover(&mut self, area: &Bounds, density: f64) {
        let [columns, rows] = [0, 1].map(|axis| {
            let (low, high) = (area.min[axis], area.max[axis]);
            (low as u32..=high as u32)
                .map(f64::from)
                .map(move |pixel| (pixel, high.min(pixel + 1.0) - low.max(pixel)))
        });
        for (y, tall) in rows {
            for (x, wide) in columns.clone() {
                self.add([x, y], (density * wide * tall) as f32);
            }
        }
    }

    fn chain(&mut self, mut pixels: impl Iterator<Item = Xy>) {
        let Some(mut pen) = pixels.next() else { return };
        self.add(pen, 1.0);
        for next in pixels {
            let [dx, dy] = [next[0] - pen[0], next[1] - pen[1]];
            let steps = dx.abs().max(dy.abs()).ceil();
            let step = [dx / steps, dy / steps];
            for _ in 0..steps as u32 {
                pen = [pen[0] + step[0], pen[1] + step[1]];
                self.add(pen, 1.0);
            }
            pen = next;
        }
    }

    fn mark_crossings(&mut self, a: Xy, b: Xy) {
        let (top, bottom) = if a[1] < b[1] { (a, b) } else { (b, a) };
        let slope = (bottom[0] - top[0]) / (bottom[1] - top[1]);
        let (left, right) = (a[0].min(b[0]), a[0].max(b[0]));
        for row in (top[1] + 0.5) as usize..((bottom[1] + 0.5) as usize).min(self.height) {
            let x = (top[0] + (row as f64 + 0.5 - top[1]) * slope).max(left).min(right);
            let column = (x as usize).min(self.width - 1);
            self.crossings[row * self.width.div_ceil(64) + column / 64] ^= 1 << (column % 64);
        }
    }

    fn fill_between_crossings(&mut self, bounds: &Bounds) {
        let words = self.width.div_ceil(64);
        for row in bounds.min[1] as usize..=(bounds.max[1] as usize).min(self.height - 1) {
            let mut inside = 0u64;
            for word in bounds.min[0] as usize / 64..=(bounds.max[0] as usize / 64).min(words - 1) {
                // A running parity along the row, 64 pixels at a time.
                let marks = std::mem::take(&mut self.crossings[row * words + word]);
                let parity =
                    [1, 2, 4, 8, 16, 32].iter().fold(marks, |bits, by| bits ^ (bits << by));
                inside = parity ^ (inside >> 63).wrapping_neg();
                self.filled[row * words + word] |= inside;
            }
        }
    }

    /// A pixel from each of the loneliest blocks, which the image alone would show too faintly.
    fn strays(&self) -> Vec<Xy> {
        let columns = self.width / BLOCK + 3;
        let mut blocks = vec![(0, 0); columns * (self.height / BLOCK + 3)];
        for (index, &density) in self.density.iter().enumerate().filter(|(_, d)| **d > 0.0) {
            let (x, y) = (index % self.width, index / self.width);
            let (occupied, densest) = &mut blocks[(y / BLOCK + 1) * columns + x / BLOCK + 1];
            if *occupied == 0 || density > self.density[*densest] {
                *densest = index;
            }
            *occupied += 1;
        }
        let company = |block: usize| -> u32 {
            let rows = [block - columns, block, block + columns];
            rows.iter().flat_map(|&row| &blocks[row - 1..=row + 1]).map(|near| near.0).sum()
        };
        let occupied = (0..blocks.len()).filter(|&block| blocks[block].0 > 0);
        let mut strays: Vec<_> = occupied.map(|block| (company(block), blocks[block].1)).collect();
        strays.retain(|&(company, _)| company <= 9);
        strays.sort_unstable();
        let centre = |index| [index % self.width, index / self.width].map(|p| p as f64 + 0.5);
        strays.iter().take(MOST_STRAYS).map(|&(_, index)| centre(index)).collect()
    }

    /// Spreads each pixel over its neighbours, so that a point is a dot and not a speck.
    fn soften(&mut self) {
        for stride in [1, self.width] {
            let sharp = self.density.clone();
            for index in stride..sharp.len() - stride {
                self.density[index] += 0.4 * (sharp[index - stride] + sharp[index + stride]);
            }
        }
    }

    /// The density that gets the darkest shade. A few hot pixels do not wash out the rest.
    fn ceiling(&self) -> f32 {
        let mut occupied: Vec<f32> = self.density.iter().copied().filter(|&d| d > 0.0).collect();
        if occupied.is_empty() {
            return 1.0;
        }
        let rank = occupied.len() * 199 / 200;
        occupied.select_nth_unstable_by(rank, f32::total_cmp).1.max(1.0)
    }

    fn encode(&self, layer: &Layer) -> Result<Vec<u8>, png::EncodingError> {
        let per_log = f32::from(SHADES - FILL - 2) / self.ceiling().ln_1p();
        let shade = |x: usize, y: usize| match self.density[y * self.width + x] {
            density if density >= 0.2 => {
                FILL + 1 + ((density.ln_1p() * per_log).round() as u8).min(SHADES - FILL - 2)
            }
            _ => FILL * (self.filled[y * self.width.div_ceil(64) + x / 64] >> (x % 64) & 1) as u8,
        };
        let pairs = (0..self.height).flat_map(|y| (0..self.width).step_by(2).map(move |x| (x, y)));
        let pixels: Vec<u8> = pairs.map(|(x, y)| shade(x, y) << 4 | shade(x + 1, y)).collect();

        let style = layer.role.style();
        let (faintest, darkest) = match layer.shape {
            Shape::Cells(_) => (0.0, layer.role.cell_opacity()),
            _ => (if layer.role.is_answer() { 0.6 } else { 0.4 }, 0.95),
        };
        let ramp =
            (0..SHADES - FILL - 1).map(|step| f64::from(step) / f64::from(SHADES - FILL - 2));
        let opacities = [0.0, style.fill_opacity]
            .into_iter()
            .chain(ramp.map(|t| faintest + (darkest - faintest) * t));

        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_depth(png::BitDepth::Four);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.set_palette(style.rgb.repeat(SHADES.into()));
        encoder.set_trns(opacities.map(|opacity| (opacity * 255.0) as u8).collect::<Vec<_>>());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        writer.finish()?;
        Ok(bytes)
    }
}
