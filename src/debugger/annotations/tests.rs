use super::*;
use crate::core::Axis;
use crate::history::Timeline;
use crate::testing::{case, said};

fn timeline(name: &'static str, source: &str) -> Timeline {
    case(name, source).open().session.timeline().fork()
}

fn annotated(present: &Moment, stops: &[&str], name: &str) -> Annotations {
    let (mut annotations, layout) = (Annotations::default(), present.view().layout());
    said(|replies| {
        for stop in stops {
            annotations.add_stop(StopKind::parse(stop, layout).unwrap(), present, replies).unwrap();
        }
        let meaning = Expression::parse(name, layout, &[]).unwrap();
        annotations.add_name("n", &meaning, present.view(), replies).unwrap();
    });
    annotations
}

fn texts(annotations: &Annotations) -> Vec<String> {
    let stops = annotations.stops().list().iter().map(|stop| format!("{} {}", stop.id, stop.kind));
    stops.chain(annotations.names().list().iter().map(|name| name.meaning.clone())).collect()
}

#[test]
fn what_goes_with_a_removed_column_comes_back_by_its_record() {
    let timeline = timeline("p.bf", "123@");
    let layout = timeline.present().view().layout();
    let mut annotations = annotated(timeline.present(), &["break 1,0", "break 2,0"], "data[3,0]");
    let (before, removal) = (texts(&annotations), Movement::Lines { axis: Axis::X, from: 2, to: 1 });

    let mut record = Vec::new();
    let warnings = said(|replies| record = annotations.follow(removal, &[], layout, replies));
    assert_eq!(warnings, ["stop point 1 is gone with its cell"]);
    assert_eq!(texts(&annotations), ["2 break 1,0", "data[2,0]"]);

    assert!(said(|replies| _ = annotations.follow(removal.reversed(), &record, layout, replies)).is_empty());
    assert_eq!(texts(&annotations), before);
}

#[test]
fn another_language_keeps_what_it_can_express() {
    let mut annotations =
        annotated(timeline("p.bf", "1@").present(), &["break 1,0", "break if top"], "depth");
    let layout = timeline("p.gemooy", "$%").present().view().layout();
    let warnings = said(|replies| annotations.translate(layout, replies));
    assert!(warnings[0].starts_with("stop point 2 is deleted") && warnings[1].starts_with("the name n is"));
    assert_eq!(texts(&annotations), ["1 break 1,0"]);
}

#[test]
fn a_refused_stop_point_changes_nothing() {
    let timeline = timeline("p.bf", "1@");
    let mut annotations = annotated(timeline.present(), &["break 1,0"], "top");
    let (before, epoch) = (texts(&annotations), annotations.stops().epoch());
    let far = StopKind::parse("break 99,0", timeline.present().view().layout()).unwrap();
    assert!(
        said(|replies| assert!(annotations.add_stop(far, timeline.present(), replies).is_err())).is_empty()
    );
    assert_eq!((texts(&annotations), annotations.stops().epoch()), (before, epoch));

    annotations.stops_mut().enable(1, false).unwrap();
    assert_ne!(annotations.stops().epoch(), epoch);
}
