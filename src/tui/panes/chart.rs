//! Numbers as a row of bars.

const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// The last `width` of them, each between the least and the greatest of those.
pub fn chart(values: &[f64], width: u16) -> String {
    let values = &values[values.len().saturating_sub(width.into())..];
    let (low, high) =
        values.iter().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let bar = |value: &f64| {
        BARS[(((value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0) * 7.0).round() as usize).min(7)]
    };
    values.iter().map(bar).collect()
}
