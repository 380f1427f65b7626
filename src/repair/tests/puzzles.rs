use super::sketch::*;
use crate::repair::*;
fn count(views: Vec<Sketch>, wireframe: bool) -> u64 {
    let t = std::time::Instant::now();
    let c = interpret(
        &[drawing(views)],
        &Search { count: true, wireframe, non_manifold: true, repair: false, ..Search::default() },
    )
    .solution_count;
    eprintln!("{c} {:?}", t.elapsed());
    c
}
#[test]
fn puzzles() {
    env_logger::init();
    let all = || [front(), top(), right()].into_iter();
    let x = |v: Sketch| v.path(&[[0., 0.], [2., 2.]]).path(&[[2., 0.], [0., 2.]]);
    let oct = || {
        all()
            .map(|v| v.path(&[[1., 0.], [2., 1.], [1., 2.], [0., 1.], [1., 0.], [1., 2.]]).path(&[[0., 1.], [2., 1.]]))
            .collect()
    };
    let xs = || all().map(|v| x(v.block(2., 2.))).collect();
    let m = |v: Sketch| v.block(2., 2.).path(&[[1., 0.], [1., 2.]]);
    assert_eq!(
        [
            count(all().map(|v| v.block(2., 2.)).collect(), true),
            count(all().take(2).map(|v| v.block(2., 2.)).collect(), true),
            count(vec![m(front()), m(top()), x(right().path(&[[0., 2.], [0., 0.], [2., 0.], [2., 2.]]))], true),
            count(oct(), true),
            count(oct(), false),
            count(xs(), false),
            count(xs(), true)
        ],
        [1, 5, 2, 35, 35, 10, 36539]
    );
}
