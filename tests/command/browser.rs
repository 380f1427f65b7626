//! The review page and the batch index in headless Chromium. `CHROMIUM` names the program if it is not `chromium`.

use crate::desk::{Desk, Ran};
use crate::parts::{AS_WIRE_FRAME, OCTAHEDRON, angle, angle_missing_a_line};
use serde_json::{Value, json};

const MARKUP: &str = "</script><img src=x>&amp;<!--";

/// What the steps may call. Any error of the page's own becomes the result.
const HELPERS: &str = r#"
    const $ = (selector) => document.querySelector(selector);
    const all = (selector) => [...document.querySelectorAll(selector)];
    const pause = () => new Promise((resume) => setTimeout(resume, 300));
    const viewBox = () => $('#sheet').getAttribute('viewBox').split(' ').map(Number);
    const drag = async (target, dx) => {
        target.dispatchEvent(new PointerEvent('pointerdown', { clientX: 100, clientY: 200 }));
        dispatchEvent(new PointerEvent('pointermove', { clientX: 100 + dx, clientY: 200 }));
        dispatchEvent(new PointerEvent('pointerup'));
        await pause();
    };
    const answer = (value) => console.log('answer ' + JSON.stringify(value) + ' end');
    onerror = (message) => answer(message);
"#;

/// Opens a page, runs the body of an async function in it, and gives what that returns.
fn in_browser(desk: &Desk, page: &str, steps: &str) -> Value {
    let script = format!(
        "<script>{HELPERS} onload = () => pause().then(async () => {{ {steps} }}).then(answer, (e) => answer(e.stack));\
         </script></head>"
    );
    desk.put(page, desk.text(page).replacen("</head>", &script, 1));
    let mut chromium = desk.program(&std::env::var("CHROMIUM").unwrap_or("chromium".to_owned()));
    chromium
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update", "--enable-logging=stderr"])
        .args(["--window-size=1300,800", "--virtual-time-budget=20000", "--dump-dom"])
        .args(is_root(desk).then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", desk.path("profile").display()))
        .arg(desk.path(page));
    let log = Ran::of(&mut chromium).exits(0).err;
    let answer = log.split_once("answer ").and_then(|(_, rest)| rest.split_once(" end"));
    serde_json::from_str(answer.unwrap_or_else(|| panic!("the page gave no answer:\n{log}")).0).unwrap()
}

/// Chromium refuses to start its sandbox as root.
fn is_root(desk: &Desk) -> bool {
    desk.program("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n")
}

/// A desk with `part.html` for a sheet whose note and file name look like markup.
fn page_with_markup_for_text() -> Desk {
    let (desk, mut sheet) = (Desk::new(), angle());
    sheet.entities.push(format!("0\nTEXT\n8\n0\n10\n100\n20\n70\n40\n2\n1\n{MARKUP}\n"));
    let name = if cfg!(unix) { "<i>it's.dxf" } else { "it's.dxf" };
    desk.put(name, sheet.dxf());
    desk.run(&format!("convert {name} -o part.step --html part.html")).exits(0);
    desk
}

#[test]
fn a_page_refers_to_nothing_outside_itself_and_holds_no_foreign_markup() {
    let desk = page_with_markup_for_text();
    let page = desk.text("part.html");
    assert!(page.contains("img src=x"));
    for forbidden in ["http:", "https:", "href", "<img", "<i>"] {
        assert!(!page.contains(forbidden), "{forbidden}");
    }
    assert!(desk.text("part.step").contains("it''s"));
}

#[test]
#[ignore = "needs Chromium"]
fn text_stays_text() {
    let steps = "return [$('#sheet .aside text').textContent, $('h1').textContent.endsWith(`it's.dxf`), all('img, i')]";
    assert_eq!(in_browser(&page_with_markup_for_text(), "part.html", steps), json!([MARKUP, true, []]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_sheet_moves_a_finding_leads_to_its_place_and_the_solid_turns() {
    let desk = Desk::with(&angle_missing_a_line());
    desk.run("convert part.dxf --html part.html").exits(0);
    let steps = "
        const start = viewBox();
        await drag($('#sheet'), 50);
        const panned = viewBox()[0] < start[0];
        $('#sheet').dispatchEvent(new WheelEvent('wheel', { deltaY: -200, clientX: 300, clientY: 300 }));
        const zoomed = viewBox()[2] < 0.9 * start[2];
        $('#findings button').click();
        const middle = (selector) => (({ x, y, width, height }) => [x + width / 2, y + height / 2])($(selector).getBoundingClientRect());
        const centred = middle('.mark.chosen .halo').every((value, i) => Math.abs(value - middle('#sheet')[i]) < 3);
        const canvas = $('#solid'), before = canvas.toDataURL();
        const shaded = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height * 0.6, 1, 1).data[3] === 255;
        await drag(canvas, 80);
        const views = all('#sheet .views text').map((label) => label.textContent).sort();
        return { panned, zoomed, centred, shaded, turned: canvas.toDataURL() !== before, views };";
    let views = ["front", "right", "top"];
    let expected =
        json!({"panned": true, "zoomed": true, "centred": true, "shaded": true, "turned": true, "views": views});
    assert_eq!(in_browser(&desk, "part.html", steps), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn alternatives_can_be_stepped_through() {
    let desk = Desk::new();
    desk.put("part.dxf", OCTAHEDRON);
    desk.run(&format!("convert part.dxf {AS_WIRE_FRAME} --html part.html")).exits(0);
    let steps = "
        const before = $('#solid').toDataURL();
        $('#next').click();
        return [$('#rank').textContent, $('#command').textContent, $('#solid').toDataURL() !== before];";
    let command = format!("orthosolid convert part.dxf {AS_WIRE_FRAME} --pick 2");
    assert_eq!(in_browser(&desk, "part.html", steps), json!(["Solution 2 of at least 10", command, true]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_failed_sheet_shows_its_partial_solid_or_how_far_the_reading_got() {
    let desk = Desk::with(&angle_missing_a_line());
    desk.run("convert part.dxf --no-repair --html part.html").exits(1);
    desk.run("convert absent.dxf --html absent.html").exits(2);
    let steps = "return [$('#status').textContent, all('#stages li').length, all('#sheet .views rect').length, $('#partial').hidden]";
    assert_eq!(in_browser(&desk, "part.html", steps), json!(["failed", 0, 3, false]));
    assert_eq!(in_browser(&desk, "absent.html", steps), json!(["failed", 1, 0, true]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_index_sorts_filters_and_stays_light_with_50_000_rows() {
    let desk = Desk::new();
    desk.put("in/a #1.dxf", angle().dxf());
    desk.put("in/b.dxf", "");
    desk.run("batch in -o out").exits(0);
    let index = desk.text("out/index.html");
    let rows = index.split_once("json\">[").unwrap().1.split_once("]</script>").unwrap().0;
    desk.put("out/index.html", index.replace(rows, &[rows; 25_000].join(",")));
    let steps = "
        const first = () => $('.row .name').textContent;
        const seen = [$('h1').textContent, first()];
        $('[data-sort=urgency]').click();
        seen.push(first());
        await $('.row img').decode();
        seen.push($('.row .name a').getAttribute('href'));
        $('#table').scrollTop = 1e9;
        $('#table').dispatchEvent(new Event('scroll'));
        seen.push(first(), all('.row').length < 50);
        $('#filters .exact').click();
        return [...seen, $('h1').textContent];";
    let expected =
        json!(["50,000 sheets", "b.dxf", "a #1.dxf", "./a%20%231.dxf.html", "b.dxf", true, "25,000 of 50,000 sheets"]);
    assert_eq!(in_browser(&desk, "out/index.html", steps), expected);
}
