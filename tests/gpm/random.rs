//! Random nests of calls, local definitions and yielded commas, against the model.

use proptest::prelude::*;

use crate::gpm::model::{self, End};
use crate::support::{e903, seeded};

const PRELUDE: &str = "$DEF,P,<(?1)>;$DEF,Q,<?1,?2>;$DEF,R,<$DEF,P,<[?1]>?1;r>;\
    $DEF,S,<a text with room to be updated>;";

fn name() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["P", "Q", "R", "S"][..])
}

/// Text for a place where there are parameters, since it is always used inside a call.
fn text() -> impl Strategy<Value = String> {
    let leaves = &["x", "y", "", "xy", "z", ",", "?1", "?0", "<?1>", "<,>"][..];
    let leaf = prop::sample::select(leaves).prop_map(String::from);
    leaf.prop_recursive(4, 40, 3, |inner| {
        let (a, b, c) = (inner.clone(), inner.clone(), inner);
        prop_oneof![
            3 => (a.clone(), b.clone()).prop_map(|(a, b)| a + &b),
            3 => (name(), a.clone(), b.clone()).prop_map(|(n, a, b)| format!("${n},{a},{b};")),
            3 => (name(), a.clone(), name(), b.clone())
                .prop_map(|(n, a, m, b)| format!("${n},{a},y,$DEF,{m},<{b}>;;")),
            1 => (name(), a.clone()).prop_map(|(n, a)| format!("$DEF,{n},<{a}>;")),
            1 => a.clone().prop_map(|a| format!("$UPDATE,S,{a};")),
            1 => name().prop_map(|n| format!("$VAL,{n};")),
            2 => (a, b, c).prop_map(|(a, b, c)| format!("$COND,{a},x,<{b}>,<{c}>;")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_903_agrees_with_the_model(texts in prop::collection::vec(text(), 1..4)) {
        let calls: String = texts.iter().map(|text| format!("$DEF,T,<{text}>;$T,x;\n")).collect();
        let tape = format!("{PRELUDE}{calls}$VAL,P;$VAL,Q;$VAL,R;$VAL,S;");
        let (punched, end) = model::run(&tape);
        prop_assume!(end != Err(End::TooLarge));
        let run = e903(&["gpm"], &tape);
        prop_assert_eq!(&run.stdout, &punched, "{}", tape);
        match end {
            Err(End::Fault(message)) => {
                let heading = format!("**MONITOR: {message}");
                prop_assert!(run.stderr.starts_with(&heading), "{tape}\n{heading}\n{run:?}");
            }
            _ => prop_assert_eq!(run.status, 0, "{}\n{}", tape, run.stderr),
        }
    }
}
