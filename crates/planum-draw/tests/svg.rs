//! Reads back what a plot renders.

use base64::Engine as _;
use planum_draw::{Plot, PointCloud, Role};
use roxmltree::{Document, Node};

type Xy = [f64; 2];

fn of_class<'a>(document: &'a Document, class: &str) -> Vec<Node<'a, 'a>> {
    document.descendants().filter(|node| node.attribute("class") == Some(class)).collect()
}

fn number(node: &Node, name: &str) -> f64 {
    node.attribute(name).unwrap().parse().unwrap()
}

/// Where the dots are, in pixels from the top left of the panel.
fn dots(document: &Document) -> Vec<Xy> {
    let paths = of_class(document, "dots");
    let marks = paths.iter().flat_map(|path| path.attribute("d").unwrap().split('M').skip(1));
    let pixel = |text: &str| text.trim_end_matches("h1").parse::<f64>().unwrap() / 10.0;
    marks.map(|mark| mark.split_once(' ').unwrap()).map(|(x, y)| [pixel(x), pixel(y)]).collect()
}

/// The position and value of each tick of the axis `"x"` or `"y"`.
fn ticks(document: &Document, axis: &str) -> Vec<(f64, f64)> {
    let value = |node: &Node| node.text().unwrap().replace('−', "-").parse().unwrap();
    of_class(document, axis).iter().map(|node| (number(node, axis), value(node))).collect()
}

/// The shades of the embedded image, row by row.
fn image(document: &Document) -> Vec<Vec<u8>> {
    let link = document.descendants().find_map(|node| node.attribute("href")).unwrap();
    let bytes = base64::engine::general_purpose::STANDARD.decode(link.split_once(',').unwrap().1);
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes.unwrap())).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let row = reader.next_frame(&mut pixels).unwrap().line_size;
    pixels.chunks(row).map(|row| row.iter().flat_map(|b| [b >> 4, b & 15]).collect()).collect()
}

fn unit_square(count: usize) -> impl Iterator<Item = Xy> {
    let mut state = 1u64;
    let mut next = move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / (1u64 << 53) as f64
    };
    (0..count).map(move |_| [next(), next()])
}

#[test]
fn a_square_is_square_and_upright_at_every_magnitude() {
    let ranges = [
        [0.0, 1.0],
        [f64::MIN, f64::MAX],
        [f64::MAX.next_down(), f64::MAX],
        [f64::MIN, f64::MIN.next_up()],
        [0.0, 5e-324],
        [-1e-310, 3e-310],
        [4e14, 4e14 + 0.125],
    ];
    for [low, high] in ranges {
        // Repeated often, the corners go through the grid.
        for copies in [1, 10_000] {
            let corners = [[low, low], [high, low], [high, high]].repeat(copies);
            let svg = Plot::new("").points(Role::Input, "", corners).to_svg();
            let document = Document::parse(&svg).unwrap();
            let dots = dots(&document);
            let expected = [[84.0, 716.0], [756.0, 716.0], [756.0, 44.0]];
            let near = |a: &Xy, b: &Xy| (a[0] - b[0]).hypot(a[1] - b[1]) < 3.0;
            assert!(expected.iter().all(|a| dots.iter().any(|b| near(a, b))), "{low} {dots:?}");
            assert!(dots.iter().all(|a| expected.iter().any(|b| near(a, b))), "{low} {dots:?}");
            for axis in ["x", "y"] {
                let labels: Vec<_> = of_class(&document, axis).iter().map(Node::text).collect();
                assert!((4..=14).contains(&labels.len()), "{labels:?}");
                assert!(labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
                assert!(labels.iter().all(|label| label.unwrap().chars().count() <= 12));
            }
        }
    }
}

#[test]
fn ticks_tell_where_points_are() {
    for (base, note) in [(0.0, ">x<"), (4e14, "x = tick + 4e14"), (-3e9, "x = tick − 3000000000")]
    {
        let points = [[base + 1.0, -2.0], [base + 9.0, 3.0]];
        let svg = Plot::new("").points(Role::Input, "", points).to_svg();
        assert!(svg.contains(note));
        let document = Document::parse(&svg).unwrap();
        for (axis, name, value) in [(0, "x", 9.0), (1, "y", 3.0)] {
            let tick = ticks(&document, name).into_iter().find(|tick| tick.1 == value).unwrap();
            assert!((tick.0 - dots(&document)[1][axis]).abs() < 0.2);
        }
    }
}

#[test]
fn degenerate_input_draws() {
    let empty = Plot::new("").polygon(Role::Answer, "", []).to_svg();
    assert!(ticks(&Document::parse(&empty).unwrap(), "x").len() > 3);
    for point in [[0.0, 0.0], [3.0, 4.0], [f64::MAX, 5e-324], [-5e-324, 0.0]] {
        for copies in [1, 30_000] {
            let points = [point, [f64::NAN, 0.0], [0.0, f64::INFINITY]].repeat(copies);
            let svg = Plot::new("").points(Role::Input, "", points).to_svg();
            let dots = dots(&Document::parse(&svg).unwrap());
            assert!(!dots.is_empty());
            assert!(
                dots.iter().all(|dot| (dot[0] - 420.0).hypot(dot[1] - 232.0) < 2.0),
                "{dots:?}"
            );
        }
    }
}

#[test]
fn circles_fit_even_past_the_range_of_f64() {
    for circle in [([f64::MAX, f64::MIN], f64::MAX), ([1e300, 0.0], 5e-324)] {
        let svg = Plot::new("").circles(Role::Answer, "", [circle]).to_svg();
        assert!(svg.contains("M840 3800a3360 3360"), "{svg}");
    }
}

#[test]
fn text_stays_text() {
    let text = "<b>&\"]]>\0\u{1b}\n\u{ffff}";
    let svg = Plot::new(text)
        .subtitle(text)
        .axis_names(text, "")
        .points(Role::Input, text, [[0.0, 0.0]])
        .label([0.0, 0.0], text)
        .to_svg();
    let document = Document::parse(&svg).unwrap();
    let shown = Some(r#"<b>&"]]>\u{0}\u{1b}\n\u{ffff}"#);
    assert_eq!(document.descendants().filter(|n| n.is_text() && n.text() == shown).count(), 6);
}

#[test]
fn few_of_many_labels_are_shown() {
    let mut plot = Plot::new("");
    for (index, point) in unit_square(100_000).enumerate() {
        plot.label(point, format!("point {index}"));
    }
    let svg = plot.to_svg();
    let document = Document::parse(&svg).unwrap();
    let labels = of_class(&document, "label");
    assert!((10..=40).contains(&labels.len()));
    assert_eq!(labels[0].text(), Some("point 0"));
}

#[test]
fn an_outlier_shows_among_a_million_points() {
    let mut cloud: PointCloud = unit_square(500_000).collect();
    cloud.merge(&[[2.0, 2.0]].into_iter().chain(unit_square(500_000)).collect());
    let svg = Plot::new("").cloud(Role::Input, "", cloud).to_svg();
    assert!(svg.len() < 600_000);
    let document = Document::parse(&svg).unwrap();
    let [outlier] = dots(&document)[..] else { panic!("{:?}", dots(&document)) };
    assert!((outlier[0] - 756.0).hypot(outlier[1] - 44.0) < 2.0);
    let image = image(&document);
    assert!(image[550][250] > 8);
    assert_eq!(image[200][250], 0);
}

#[test]
fn a_million_segments_stay_small() {
    let segments = unit_square(1_000_000).map(|[x, y]| [[x, y], [x + 0.002, y + 0.002 * x]]);
    let svg = Plot::new("").segments(Role::Input, "", segments).to_svg();
    assert!(svg.len() < 600_000);
    let row = &image(&Document::parse(&svg).unwrap())[380];
    assert!(row[100..740].iter().filter(|&&shade| shade > 1).count() > 600);
    assert!(row[..80].iter().all(|&shade| shade == 0));
}

#[test]
fn a_large_polygon_keeps_its_hole_and_overlaps_do_not_cancel() {
    let ring = |radius: f64, count: usize| -> Vec<Xy> {
        let vertex = |(index, [noise, _]): (usize, Xy)| {
            let angle = index as f64 / count as f64 * std::f64::consts::TAU;
            [angle.cos(), angle.sin()].map(|part| part * (radius + 0.02 * noise))
        };
        unit_square(count).enumerate().map(vertex).collect()
    };
    let polygons = [vec![ring(1.0, 1_000_000), ring(0.3, 50)], vec![ring(0.8, 50), ring(0.6, 50)]];
    let svg = Plot::new("").polygons(Role::Input, "", polygons).to_svg();
    assert!(svg.len() < 600_000);
    let row = &image(&Document::parse(&svg).unwrap())[380];
    // In the hole, in one polygon, in both, and outside.
    assert_eq!([420, 570, 655, 800].map(|x| row[x]), [0, 1, 1, 0]);
}
