//! Giving the figures their places. `rust-sugiyama` puts each connected part in columns, so that
//! most wires run to the right and few cross. The parts are then folded to fit a page, and packed.

use std::collections::{BTreeMap, BTreeSet};

use rust_sugiyama::configure::Config;

use super::geometry::{Point, Size};

/// The least room between figures, in squares: across, and down. The wires run there.
const COLUMN_GAP: i32 = 6;
const ROW_GAP: i32 = 5;

/// The width to aim for, unless the picture is so large that this would make it very tall.
const PAGE_WIDTH: i32 = 150;

/// The room round the whole.
const MARGIN: i32 = 4;

/// Some figures that move together, each with the place of its top left corner.
#[derive(Default)]
struct Piece {
    places: Vec<(usize, Point)>,
    size: Size,
}

/// One column of a part: each figure with the height of its top, and the room for wires after it.
struct Column {
    tops: Vec<(usize, i32)>,
    width: i32,
    gap: i32,
}

/// The top left corner of each figure, and the size of the whole. The edges join figures by their
/// indices, and the earlier have the better claim to point to the right.
pub(super) fn place(sizes: &[Size], edges: &[(usize, usize)]) -> (Vec<Point>, Size) {
    let forward = forward_edges(sizes.len(), edges);
    let parts: Vec<Vec<Column>> = connected_parts(sizes.len(), &forward)
        .iter()
        .map(|part| columns(part, sizes, &forward, edges))
        .collect();
    let area: i32 = parts.iter().map(|p| piece(p, sizes).size).map(area).sum();
    let page_width = PAGE_WIDTH.max((area * 2).isqrt());
    let pieces = parts.iter().flat_map(|part| fold(part, page_width));
    pack(pieces.map(|band| piece(band, sizes)), sizes, page_width)
}

fn area(size: Size) -> i32 {
    (size.width + COLUMN_GAP)
        .saturating_mul(size.height + ROW_GAP)
        .min(1 << 20)
}

/// The edges without those that would close a loop.
fn forward_edges(count: usize, edges: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut successors = vec![BTreeSet::new(); count];
    let mut forward = Vec::new();
    for &(from, to) in edges {
        if !spread(to, &successors).contains(&from) && successors[from].insert(to) {
            forward.push((from, to));
        }
    }
    forward
}

/// All that can be reached from `start`, which is among them.
fn spread(start: usize, neighbours: &[BTreeSet<usize>]) -> BTreeSet<usize> {
    let (mut reached, mut waiting) = (BTreeSet::from([start]), vec![start]);
    while let Some(figure) = waiting.pop() {
        waiting.extend(neighbours[figure].iter().filter(|&&n| reached.insert(n)));
    }
    reached
}

/// The parts in order of their first figures, but with the figures that stand alone last.
fn connected_parts(count: usize, edges: &[(usize, usize)]) -> Vec<BTreeSet<usize>> {
    let mut neighbours = vec![BTreeSet::new(); count];
    for &(from, to) in edges {
        neighbours[from].insert(to);
        neighbours[to].insert(from);
    }
    let mut parts: Vec<BTreeSet<usize>> = Vec::new();
    for figure in 0..count {
        if !parts.iter().any(|part| part.contains(&figure)) {
            parts.push(spread(figure, &neighbours));
        }
    }
    parts.sort_by_key(|part| part.len() == 1);
    parts
}

fn columns(
    part: &BTreeSet<usize>,
    sizes: &[Size],
    forward: &[(usize, usize)],
    edges: &[(usize, usize)],
) -> Vec<Column> {
    let mut layers: BTreeMap<i32, Vec<(i32, usize)>> = BTreeMap::new();
    for (figure, middle) in upright(layer(part, sizes, forward), forward) {
        layers.entry(middle.x).or_default().push((middle.y, figure));
    }
    let mut columns = Vec::new();
    let mut passed = BTreeSet::new();
    for mut layer in layers.into_values() {
        layer.sort_unstable();
        let (mut tops, mut floor) = (Vec::new(), i32::MIN);
        for (middle, figure) in layer {
            let top = (middle - sizes[figure].height / 2).max(floor);
            floor = top + sizes[figure].height + ROW_GAP;
            tops.push((figure, top));
            passed.insert(figure);
        }
        let crosses = |(from, to): &&(usize, usize)| passed.contains(from) != passed.contains(to);
        let crossing = edges.iter().filter(crosses).count() as i32;
        let widths = tops.iter().map(|&(figure, _)| sizes[figure].width);
        columns.push(Column {
            width: widths.max().unwrap_or(0),
            gap: COLUMN_GAP + (crossing / 2).min(24),
            tops,
        });
    }
    columns
}

/// The middle of each figure of a part. Its `x` only tells the columns apart.
fn layer(part: &BTreeSet<usize>, sizes: &[Size], edges: &[(usize, usize)]) -> Vec<(usize, Point)> {
    let figures: Vec<usize> = part.iter().copied().collect();
    let vertex = |figure| figures.binary_search(figure).ok().map(|n| n as u32);
    let edges: Vec<(u32, u32)> = (edges.iter())
        .filter_map(|(from, to)| vertex(from).zip(vertex(to)))
        .collect();
    if edges.is_empty() {
        return figures.iter().map(|&f| (f, Point::default())).collect();
    }
    // The crate's layers are rows, so its picture is ours on its side.
    let vertices: Vec<(u32, (f64, f64))> = (0..)
        .zip(&figures)
        .map(|(vertex, &figure)| (vertex, (sizes[figure].height.into(), 1.0)))
        .collect();
    let config = Config {
        vertex_spacing: ROW_GAP.into(),
        dummy_size: 0.2,
        ..Config::default()
    };
    let layouts = rust_sugiyama::from_vertices_and_edges(&vertices, &edges, &config);
    let places = layouts.into_iter().flat_map(|(places, _, _)| places);
    let turned = |(vertex, (across, down)): (usize, (f64, f64))| {
        let (x, y) = (down.round() as i32, across.round() as i32);
        (figures[vertex], Point { x, y })
    };
    places.map(turned).collect()
}

/// Turns a part upside down if that puts more of its figures in the order of their links, since the
/// wires from a figure cross unless its first link leads highest.
fn upright(middles: Vec<(usize, Point)>, edges: &[(usize, usize)]) -> BTreeMap<usize, Point> {
    let mut middles: BTreeMap<usize, Point> = middles.into_iter().collect();
    let descent = |a: &usize, b: &usize| Some((middles.get(b)?.y - middles.get(a)?.y).signum());
    let order = |pair: &[(usize, usize)]| match pair {
        [(from, a), (also_from, b)] if from == also_from => descent(a, b),
        [(a, to), (b, also_to)] if to == also_to => descent(a, b),
        _ => None,
    };
    let mut by_origin = edges.to_vec();
    by_origin.sort_by_key(|&(from, _)| from);
    let pairs = edges.windows(2).chain(by_origin.windows(2));
    if pairs.filter_map(order).sum::<i32>() < 0 {
        middles.values_mut().for_each(|middle| middle.y = -middle.y);
    }
    middles
}

/// Divides a part into bands of columns, each about as wide as the page.
fn fold(columns: &[Column], page_width: i32) -> Vec<&[Column]> {
    let whole: i32 = columns.iter().map(|column| column.width + column.gap).sum();
    // A fold costs some long wires, so a part may be half as wide again to do without one.
    let band_width = whole / ((whole + page_width / 2) / page_width).max(1);
    let (mut bands, mut start, mut width) = (Vec::new(), 0, 0);
    for (n, column) in columns.iter().enumerate() {
        if width >= band_width {
            bands.push(&columns[start..n]);
            (start, width) = (n, 0);
        }
        width += column.width + column.gap;
    }
    bands.push(&columns[start..]);
    bands
}

fn piece(columns: &[Column], sizes: &[Size]) -> Piece {
    let tops = columns.iter().flat_map(|column| &column.tops);
    let highest = tops.map(|&(_, top)| top).min().unwrap_or(0);
    let (mut piece, mut x) = (Piece::default(), 0);
    for column in columns {
        for &(figure, top) in &column.tops {
            let y = top - highest;
            piece.places.push((figure, Point { x, y }));
            piece.size.height = piece.size.height.max(y + sizes[figure].height);
        }
        piece.size.width = x + column.width;
        x += column.width + column.gap;
    }
    piece
}

/// Sets the pieces in lines, like words.
fn pack(pieces: impl Iterator<Item = Piece>, sizes: &[Size], width: i32) -> (Vec<Point>, Size) {
    let mut places = vec![Point::default(); sizes.len()];
    let (mut corner, mut whole) = (Point::default(), Size::default());
    let mut was_single = true;
    for piece in pieces {
        // Only single figures share a line, so that the bands of a folded part stay in order.
        let is_single = piece.places.len() == 1;
        let fits = is_single && was_single && corner.x + piece.size.width <= width;
        if corner.x > 0 && !fits {
            let y = whole.height + 2 * ROW_GAP;
            corner = Point { x: 0, y };
        }
        for (figure, at) in piece.places {
            places[figure] = at.offset(corner.x + MARGIN, corner.y + MARGIN);
        }
        whole.width = whole.width.max(corner.x + piece.size.width);
        whole.height = whole.height.max(corner.y + piece.size.height);
        corner.x += piece.size.width + COLUMN_GAP;
        was_single = is_single;
    }
    let (width, height) = (whole.width + 2 * MARGIN, whole.height + 2 * MARGIN);
    (places, Size { width, height })
}
