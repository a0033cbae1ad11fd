//! Sets two cells side by side, for the formats that place each line themselves.

/// Pairs the lines of a row's cells. The configuration goes beside the proof line that has its meaning:
/// the last, which starts at `anchor`.
pub(super) fn side_by_side<'a>(
    left: &'a [String],
    right: &'a [String],
    anchor: usize,
) -> impl Iterator<Item = (&'a str, &'a str)> {
    let line = |cell: &'a [String], index: Option<usize>| {
        index.and_then(|index| cell.get(index)).map_or("", String::as_str)
    };
    (0..right.len().max(anchor + left.len()))
        .map(move |i| (line(left, i.checked_sub(anchor)), line(right, Some(i))))
}
