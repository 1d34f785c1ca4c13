//! The SVG document as a PNG file.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Font, FontData, FontKey, FontResolver, Options, Resolvers, Tree};

/// DejaVu Sans Condensed, whose letters are about as wide as those the layout allows for.
struct BuiltInFont;

const REGULAR: FontKey = FontKey(0);
const BOLD: FontKey = FontKey(1);

impl FontResolver for BuiltInFont {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        Some(if font.weight() > 500 { BOLD } else { REGULAR })
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        use dejavu::sans_condensed::{bold, regular};
        Some(FontData::new(if key == BOLD { bold() } else { regular() }, 0))
    }
}

pub(crate) fn render(svg: &str) -> Vec<u8> {
    let resolvers = Resolvers { font: &BuiltInFont, ..Resolvers::default() };
    let tree = Tree::from_str(svg, &Options::default(), &resolvers).expect("a plot is valid SVG");
    let size = tree.size().to_int_size();
    let mut pixmap = Pixmap::new(size.width(), size.height()).expect("a plot is not empty");
    resvg::render(&tree, Transform::default(), &mut pixmap.as_mut());
    encode(&pixmap).expect("a plot is a valid size for a PNG in memory")
}

/// The page is opaque. Without alpha, even a panel of pure noise is under 2 MB.
fn encode(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let rgb: Vec<u8> =
        pixmap.pixels().iter().flat_map(|at| [at.red(), at.green(), at.blue()]).collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb)?;
    writer.finish()?;
    Ok(bytes)
}
