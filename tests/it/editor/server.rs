//! `carpc lsp`, over its standard streams.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, cursor, edited};

const FRAME: &str = "\
use std.lumber.us
use std.joints
// The outside size.
param side = 24in
part top, left: pine_2x2 { length = side }
connector top_left = corner(left.end, top.start)
assembly crate(wide, slats = 3) {
  part slat: pine_1x4 { length = wide, count = slats }
  part rail, post: pine_2x2 { length = wide }
  connector knee = corner(rail.end, post.start)
}
part box: crate { wide = 12in }
";

/// One piece from one board, so that the search is over at once.
const RAIL: &str = "\
material pine { kind = lumber, thickness = 38mm, width = 89mm }
stock pine { length = 2400mm, price = 6 }
part rail: pine { length = 600mm }
";

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().into_iter().flatten().map(|one| one[key].as_str().unwrap()).collect()
}

#[test]
fn diagnostics_follow_typing_and_count_columns_in_utf_16() {
    let mut client = Client::start();
    let text = "use std.lumber.us\r\npart 𝒶, côté: pine_2x4 { lenght = 1½in }\r\n";
    client.open("a b[1].carp", text);
    let escaped = "a%20b%5B1%5D.carp";
    let found = client.expect(escaped, &["unknown-field"]);
    assert_eq!(found[0]["range"], range(1, 26, 32));
    assert!(found[0]["message"].as_str().unwrap().ends_with("help: did you mean `length`?"));

    let asked = json!({ "range": range(1, 0, 0), "context": { "diagnostics": [] } });
    let actions = client.ask("codeAction", escaped, asked).unwrap();
    assert_eq!(each(&actions, "title"), ["Change `lenght` to `length`"]);
    let edits = &actions[0]["edit"]["changes"][client.uri(escaped)];
    assert_eq!(edited(text, edits), text.replace("lenght", "length"));

    client.change(escaped, json!({ "range": edits[0]["range"], "text": "length" }));
    client.expect(escaped, &[]);
}

#[test]
fn a_part_that_fits_no_stock_is_marked_without_a_save() {
    let mut client = Client::start();
    client.open("a.carp", &RAIL.replace("600mm", "2500mm"));
    assert_eq!(client.expect("a.carp", &["part-too-big"])[0]["range"]["start"]["line"], 2);
}

#[test]
fn a_design_sees_the_unsaved_text_of_a_file_that_it_uses() {
    let mut client = Client::start();
    client.write("shop.carp", "let gap = 1in");
    client.open("a.carp", "let a = 1\nuse \"./shop.carp\"\nlet b = gap");
    client.expect("a.carp", &[]);
    client.open("shop.carp", "let gap = 1in + 1");
    let found = client.expect("a.carp", &["missing-unit"]);
    assert_eq!(found[0]["range"], range(1, 0, 17));
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], client.uri("shop.carp"));
    client.tell("didClose", "shop.carp", json!({}));
    client.expect("a.carp", &[]);
}

#[test]
fn completion_works_in_half_typed_lines() {
    let cases: [(&str, &[&str], &str); 22] = [
        ("par‸", &["part", "param", "tie"], "length"),
        ("use std.lu‸", &["std.lumber.metric"], "part"),
        ("part a: ‸", &["crate", "pine_2x4"], "side"),
        ("stock ‸", &["pine_2x4"], "crate"),
        ("part a: pine_2x2 { length = 1in, ‸", &["count", "miter"], "length"),
        ("part a: pine_2x2 {\n  wi‸\n}", &["width"], "price"),
        ("part a: crate { ‸ }", &["wide", "slats", "count"], "length"),
        ("part a: pine_2x2 { length = 2 * ‸", &["side", "top", "floor"], "wide"),
        ("tool saw { ke‸", &["kerf"], "length"),
        ("tool saw { kind = ‸", &["miter_saw"], "lumber"),
        ("material oak { kind = ‸ }", &["lumber", "sheet"], "miter_saw"),
        ("connector c = ‸", &["corner", "housed"], "top"),
        ("connector c = corner(top.‸", &["start", "end"], "top"),
        ("connector c = corner(top.end, box.‸\npart z: pine_2x2", &["slat", "rail"], "end"),
        ("connector c = corner(top.end, box.rail.e‸", &["end"], "slat"),
        ("connector c = corner(top.end, left.end, ‸)", &["angle", "fixing"], "a"),
        ("connector c {\n  variant v { ‸", &["shorten", "dado"], "variant"),
        ("joint j(a, b) {\n  variant v { shorten(a, b.‸", &["width"], "price"),
        ("pin(top_left, ‸", &["a_through", "b_through", "mitered"], "side"),
        ("rule_out((top_left, box.knee), mi‸)", &["mitered"], "side"),
        ("pine_2x4[8ft].‸", &["price"], "thickness"),
        ("chop.‸", &["kerf"], "price"),
    ];
    let mut client = Client::start();
    for (line, wanted, unwanted) in cases {
        let items = client.at("completion", &format!("{FRAME}{line}"));
        let labels = each(&items, "label");
        let is_right = wanted.iter().all(|one| labels.contains(one)) && !labels.contains(&unwanted);
        assert!(is_right, "{line}: {labels:?}");
    }
    for line in ["// par‸", "part a‸", "let a = 24i‸"] {
        assert_eq!(each(&client.at("completion", &format!("{FRAME}{line}")), "label"), [""; 0]);
    }
}

#[test]
fn a_completion_replaces_the_whole_of_what_was_typed() {
    let mut client = Client::start();
    let cases = [
        ("use std.jo‸", "std.joints", "use std.joints"),
        ("tool é { ke‸ }", "kerf", "tool é { kerf =  }"),
    ];
    for (marked, label, completed) in cases {
        let items = client.at("completion", marked);
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap();
        assert_eq!(edited(&cursor(marked).0, &json!([item["textEdit"]])), completed);
    }
}

#[test]
fn hover_tells_values_sizes_prices_and_variants() {
    let cases: [(&str, &[&str]); 9] = [
        ("let a = si‸de", &["param side", "24in (609.6mm)", "The outside size."]),
        ("let a = 60‸0mm", &["600mm (~23 5/8in)"]),
        (
            "part a: pine_‸2x4 {",
            &["width = 3 1/2in (88.9mm)", "stock: length = 96in (2438.4mm), price = "],
        ),
        ("tie(top_l‸eft)", &["variants: a_through, b_through, mitered"]),
        ("connector c = ‸corner(top.end, left.start)", &["joint corner(a, b", "mitered"]),
        ("let a = t‸op.width", &["24in by 1 1/2in by 1 1/2in"]),
        ("let a = top.ext‸ent", &["to the opposite one"]),
        ("stock pine_2x2 { tr‸im = 1in }", &["margin"]),
        ("short‸en(top.end, 1in)", &["shorten(side, amount)"]),
    ];
    let mut client = Client::start();
    for (line, wanted) in cases {
        let hover = client.at("hover", &format!("{FRAME}{line}"));
        let text = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(wanted.iter().all(|one| text.contains(one)), "{line}: {text}");
    }
}

#[test]
fn the_signature_marks_the_argument_at_hand() {
    let mut client = Client::start();
    for (line, active) in [("shorten(‸", 0), ("shorten(top.end, 2i‸", 1), ("shorten(amount = ‸", 1)]
    {
        let help = client.at("signatureHelp", &format!("{FRAME}{line}"));
        assert_eq!(each(&help["signatures"], "label"), ["shorten(side, amount)"]);
        assert_eq!(help["activeParameter"], active);
    }
}

#[test]
fn a_definition_is_found_in_the_file_and_in_the_standard_library() {
    let mut client = Client::start();
    let own = client.at("definition", &format!("{FRAME}let broken = (\nlet a = box.sl‸at"));
    assert_eq!(own, json!({ "uri": client.uri("a.carp"), "range": range(7, 7, 11) }));

    let found = client.at("definition", &FRAME.replace("= corner(left", "= cor‸ner(left"));
    let copy = found["uri"].as_str().unwrap().strip_prefix(&client.uri("")).unwrap();
    let text = fs::read_to_string(client.folder.path().join(copy)).unwrap();
    let line = text.lines().nth(found["range"]["start"]["line"].as_u64().unwrap() as usize);
    assert!(line.unwrap().starts_with("joint corner("));
    assert_eq!(client.at("definition", "use std.joi‸nts")["uri"], found["uri"]);
}

#[test]
fn references_and_renaming_reach_designs_that_are_not_open() {
    let mut client = Client::start();
    let (shop, position) = cursor("let g‸ap = 1in\nlet two = 2 * gap\n");
    let table = "use \"shop.carp\"\nlet é = gap\njoint j(gap) { let a = gap }\nlet taken = 1in\nlet b = gap";
    client.write("table.carp", table);
    client.write("other.carp", "let gap = 2in");
    client.open("shop.carp", &shop);

    let asked = json!({ "position": position, "context": { "includeDeclaration": false } });
    let found = client.ask("references", "shop.carp", asked).unwrap();
    assert_eq!(
        each(&found, "uri"),
        ["shop.carp", "table.carp", "table.carp"].map(|name| client.uri(name))
    );

    let mut rename =
        |name| client.ask("rename", "shop.carp", json!({ "position": position, "newName": name }));
    for (name, why) in [("two", "already means"), ("taken", "already means"), ("part", "cannot be")]
    {
        assert!(rename(name).unwrap_err().message.contains(why), "{name}");
    }
    let changes = rename("jeu").unwrap()["changes"].take();
    assert_eq!(changes.as_object().unwrap().len(), 2);
    assert_eq!(edited(&shop, &changes[client.uri("shop.carp")]), shop.replace("gap", "jeu"));
    assert_eq!(
        edited(table, &changes[client.uri("table.carp")]),
        "use \"shop.carp\"\nlet é = jeu\njoint j(gap) { let a = gap }\nlet taken = 1in\nlet b = jeu"
    );
}

#[test]
fn a_parameter_is_renamed_where_it_is_given_and_the_library_is_not_renamed() {
    let mut client = Client::start();
    let mut rename = |marked: String| {
        let (text, position) = cursor(&marked);
        client.open("a.carp", &text);
        let changes =
            client.ask("rename", "a.carp", json!({ "position": position, "newName": "span" }));
        changes.map(|all| edited(&text, &all["changes"][client.uri("a.carp")]))
    };
    assert_eq!(
        rename(FRAME.replace("crate(wide", "crate(wi‸de")).unwrap(),
        FRAME.replace("wide", "span")
    );
    assert!(
        rename(FRAME.replace("pine_1x4", "pine‸_1x4"))
            .unwrap_err()
            .message
            .contains("standard library")
    );
}

#[test]
fn symbols_nest() {
    let symbols = Client::start().at("documentSymbol", FRAME);
    assert_eq!(each(&symbols, "name"), ["side", "top", "left", "top_left", "crate", "box"]);
    assert_eq!(each(&symbols[4]["children"], "name"), ["slat", "rail", "post", "knee"]);
}

#[test]
fn formatting_edits_only_what_differs_and_nothing_that_does_not_parse() {
    let mut client = Client::start();
    let text = "// 𝒶\r\nlet a=1\r\n\r\nuse std.joints\r\nlet é=2";
    let edits = client.at("formatting", text);
    assert_eq!(each(&edits, "newText"), ["let a = 1\r\n", "let é = 2\r\n"]);
    assert_eq!(edited(text, &edits), text.replace('=', " = ") + "\r\n");
    assert_eq!(client.at("formatting", "let a=(1"), Value::Null);
}

#[test]
fn a_save_brings_the_cost_and_an_edit_takes_it_away() {
    let mut client = Client::start();
    client.open("a.carp", RAIL);
    client.tell("didSave", "a.carp", json!({}));
    let message = client.expect("a.carp", &["cost"])[0]["message"].to_string();
    assert!(
        message.contains("material 6.00") && message.contains("buy 1 × pine 2400mm"),
        "{message}"
    );
    client.change("a.carp", json!({ "text": RAIL.replace("= 6 ", "= 7 ") }));
    client.expect("a.carp", &[]);
}

#[test]
fn an_edit_cancels_the_search() {
    let mut client = Client::start();
    client
        .open("a.carp", &fs::read_to_string(super::root().join("examples/kitchen.carp")).unwrap());
    client.tell("didSave", "a.carp", json!({}));
    client.change("a.carp", json!({ "text": RAIL }));
    client.tell("didSave", "a.carp", json!({}));
    // Searches run in turn, so the kitchen's cost would have come first.
    assert!(client.expect("a.carp", &["cost"])[0]["message"].to_string().contains("material 6.00"));
}

#[test]
fn a_plan_is_verified_against_the_design_beside_it() {
    let mut client = Client::start();
    let plan = "format 1\nbuy b1: pine 2400mm at 6.00\nsetup chop { stop = 600mm }\n\
                cut b1: face up, far to fence, start to stop -> @rail, waste\n";
    client.write("a.carp", RAIL);
    client.open("a.cut", plan);
    assert!(
        client.expect("a.cut", &["cost"])[0]["message"]
            .to_string()
            .contains("verified: material 6.00")
    );
    client.open("a.carp", &RAIL.replace("600mm", "610mm"));
    assert_eq!(client.expect("a.cut", &["wrong-shape"])[0]["range"]["start"]["line"], 3);
}

#[test]
fn every_request_is_answered_at_each_stage_of_typing() {
    let mut client = Client::start();
    let text = "let é = (1½\", -2)[1]\njoint j(a) { variant v { miter(a.end, 4°) } } // 𝒶\npart p, q: m { n = if a { 1 } }";
    for (at, _) in text.char_indices() {
        let (typed, position) = cursor(&format!("{}‸", &text[..at]));
        client.open("a.carp", &typed);
        for method in
            ["completion", "hover", "signatureHelp", "definition", "documentSymbol", "formatting"]
        {
            let answer = client.ask(method, "a.carp", json!({ "position": position }));
            assert!(answer.is_ok(), "{method} after {typed}: {answer:?}");
        }
    }
}

#[test]
fn bad_requests_are_refused_and_the_server_ends_cleanly() {
    let mut client = Client::start();
    let far = json!({ "position": { "line": 99, "character": 99 } });
    assert_eq!(client.request("no/such", json!({})).unwrap_err().code, -32601);
    assert_eq!(client.ask("hover", "closed.carp", far.clone()).unwrap_err().code, -32602);
    client.notify("textDocument/didChange", json!(7));
    client.open("a.carp", "");
    assert_eq!(client.ask("hover", "a.carp", json!({})).unwrap_err().code, -32602);
    assert_eq!(client.ask("hover", "a.carp", far).unwrap(), Value::Null);
    client.request("shutdown", Value::Null).unwrap();
    client.notify("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}
