use std::collections::BTreeMap;

use proptest::prelude::*;

use super::*;
use crate::core::{Point, Rect};
use crate::testing::seeded;

fn point() -> impl Strategy<Value = Point> {
    let coordinate =
        || prop_oneof![4 => -9..9i64, 2 => -300..300i64, 1 => Just(-1i64 << 40), 1 => Just(1i64 << 40)];
    (coordinate(), coordinate()).prop_map(|(x, y)| Point::new(x, y))
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_grid_and_its_clones_act_as_maps(writes in prop::collection::vec((point(), 0..3u8), 1..120)) {
        let (mut grid, mut map) = (Grid::<u8, 2>::default(), BTreeMap::new());
        let mut versions = Vec::new();
        for &(at, value) in &writes {
            prop_assert_eq!(grid.get(at), map.get(&at.reading_order()).copied().unwrap_or(0));
            grid.set(at, value);
            map.insert(at.reading_order(), value);
            map.retain(|_, value| *value != 0);
            versions.push((grid.clone(), map.clone()));
        }
        for (grid, map) in &versions {
            let cells: Vec<_> = grid.positions().into_iter().map(|at| (at.reading_order(), grid.get(at))).collect();
            prop_assert_eq!(cells, map.clone().into_iter().collect::<Vec<_>>());
        }
        writes.iter().for_each(|&(at, _)| grid.set(at, 0));
        prop_assert_eq!(grid.tiles(), 0);
    }

    #[test]
    fn a_stack_acts_as_a_vector(moves in prop::collection::vec(-20..30i32, 1..40)) {
        let (mut stack, mut vector) = (Stack::<i32, 4>::default(), Vec::new());
        for count in moves {
            let (earlier, earlier_vector) = (stack.clone(), vector.clone());
            stack.extend(0..count);
            vector.extend(0..count);
            for _ in count..0 {
                prop_assert_eq!(stack.pop(), vector.pop());
            }
            prop_assert_eq!(&stack.bottom_first().collect::<Vec<_>>(), &vector);
            prop_assert_eq!(stack == earlier, vector == earlier_vector);
        }
    }
}

#[test]
fn a_thin_line_costs_in_proportion_and_a_clone_costs_what_changed() {
    let line = |cells: i64| {
        let mut grid = Grid::<u8>::default();
        (0..cells).for_each(|x| grid.set(Point::new(-x, x), 1));
        grid
    };
    let bytes = |grid: &Grid<u8>, base: &Grid<u8>| grid.bytes_beyond(base, |_| 0);
    let (short, long) = (line(10_000), line(100_000));
    assert!(bytes(&long, &Grid::default()) < 11 * bytes(&short, &Grid::default()));

    let mut changed = long.clone();
    changed.set(Point::new(-500, 500), 2);
    assert!(bytes(&changed, &long) < 8_000);
    assert!(long.any_in(Rect::sized(Point::new(-600, 500), 200, 1), |_, &cell| cell == 1));
    assert!(!long.any_in(Rect::sized(Point::new(1, 0), 1 << 30, 1 << 30), |_, &cell| cell == 1));
}

#[test]
fn a_deep_stack_drops_without_recursion_and_shares_its_bottom() {
    let mut stack = Stack::<u8, 2>::default();
    stack.extend(std::iter::repeat_n(1, 2_000_000));
    let base = stack.clone();
    stack.extend([2; 10]);
    assert!(stack.bytes_beyond(&base) < 500);
}
