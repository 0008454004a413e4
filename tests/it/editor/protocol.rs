//! The language server keeps to the protocol, whatever the editor can do.

use serde_json::{Value, json};

use super::client::Client;

const DESIGN: &str = "\
use std.lumber.us
assembly pair {
  part leg: pine_2x2 { length = 12in }
}
";

fn text_of(client: &Client, uri: &str, text: &str) -> Value {
    let uri = uri.replace("FOLDER/", &client.uri("")["file://".len()..]);
    json!({ "textDocument": { "uri": uri, "languageId": "", "version": 1, "text": text } })
}

#[test]
fn only_an_editor_that_can_watch_files_is_asked_to() {
    for can_watch in [false, true] {
        let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": can_watch } });
        let mut client = Client::understanding(json!({ "workspace": watching }));
        client.at("hover", "‸");
        assert_eq!(client.asked.len(), usize::from(can_watch));

        for request in &client.asked {
            let registration = &request.params["registrations"][0];
            assert_eq!(request.method, "client/registerCapability");
            assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
            assert_eq!(registration["registerOptions"]["watchers"][0]["globPattern"], "**/*.carp");
        }
    }
}

#[test]
fn a_reported_change_on_disk_counts_at_once() {
    let mut client = Client::start();
    client.write("my shop.carp", "let gap = 1in");
    let design = "use \"my shop.carp\"\nlet a = gap";
    client.open("a.carp", design);
    client.expect("a.carp", &[]);

    client.write("my shop.carp", "let gap = 2in");
    let changes = json!({ "changes": [{ "uri": client.uri("my shop.carp"), "type": 2 }] });
    client.notify("workspace/didChangeWatchedFiles", changes);
    let hover = client.ask("hover", "a.carp", json!({ "position": { "line": 1, "character": 9 } }));
    assert!(hover.unwrap().to_string().contains("2in"));
}

#[test]
fn a_change_on_disk_is_noticed_though_nobody_reports_it() {
    let mut client = Client::start();
    let pine = "material pine { kind = lumber, thickness = 2in, width = 2in }";
    let shop = |price| format!("{pine}\nstock pine {{ length = 1m, price = {price} }}");
    client.write("b.CARP", "use \"shop.carp\"\npart post: pine { length = 1m }");
    client.open("a.carp", "use \"shop.carp\"");
    client.expect("a.carp", &["missing-file"]);

    client.write("shop.carp", &shop(5));
    client.expect("a.carp", &[]);

    client.open("b.cut", "format 1\nbuy b1: pine 1m at 5.00\nlabel b1 -> @post");
    client.expect("b.cut", &["cost"]);
    client.write("shop.carp", &shop(15));
    client.expect("b.cut", &["wrong-price"]);
}

#[test]
fn an_editor_that_says_nothing_gets_the_plainest_answers() {
    let mut client = Client::understanding(json!({}));
    assert_eq!(client.offer["renameProvider"], true);
    assert_eq!(client.offer["codeActionProvider"], false);

    let hover = client.at("hover", &DESIGN.replace("leg", "l‸eg"))["contents"].take();
    assert_eq!(hover["kind"], "plaintext");
    assert!(hover["value"].as_str().unwrap().starts_with("part leg"), "{hover}");

    let symbols = client.at("documentSymbol", DESIGN);
    assert_eq!([&symbols[1]["name"], &symbols[1]["containerName"]], ["leg", "pair"]);
    assert_eq!(symbols[1]["location"]["uri"], client.uri("a.carp"));

    let help = client.at("signatureHelp", "shorten(‸")["signatures"][0].take();
    assert_eq!(help["parameters"], json!([{ "label": "side" }, { "label": "amount" }]));
    assert!(help["documentation"].is_string());

    const LAST_KIND_OF_FIRST_VERSION: u64 = 18;
    let mut items = symbols.as_array().unwrap().clone();
    for line in ["part a: ‸", "tool saw { kind = ‸", "let a = ‸", "‸"] {
        let completions = client.at("completion", &format!("{DESIGN}{line}"));
        items.extend(completions.as_array().unwrap().iter().cloned());
    }
    for item in items {
        assert!(item["kind"].as_u64().unwrap() <= LAST_KIND_OF_FIRST_VERSION, "{item}");
        assert!(!item["documentation"].is_object(), "{item}");
    }

    client.write("shop.carp", "\nlet gap = 1in + 1");
    client.open("b.carp", "use \"shop.carp\"");
    let found = client.expect("b.carp", &["missing-unit"])[0].take();
    assert!(found["relatedInformation"].is_null());
    assert!(found["message"].as_str().unwrap().contains("\nshop.carp:2: "), "{found}");
}

#[test]
fn an_editor_of_today_gets_the_richest_answers() {
    let mut client = Client::start();
    assert_eq!(client.offer["renameProvider"]["prepareProvider"], true);
    assert_eq!(client.at("hover", &DESIGN.replace("leg", "l‸eg"))["contents"]["kind"], "markdown");
    let help = client.at("signatureHelp", "shorten(‸");
    assert_eq!(help["signatures"][0]["parameters"][0]["label"], json!([8, 12]));

    client.open("a.carp", &format!("{}part legs: pair", DESIGN.replace("length", "lenght")));
    for (kind, count) in [("quickfix", 1), ("source.organizeImports", 0)] {
        let place = json!({ "line": 2, "character": 0 });
        let context = json!({ "diagnostics": [], "only": [kind] });
        let asked = json!({ "range": { "start": place, "end": place }, "context": context });
        let actions = client.ask("codeAction", "a.carp", asked).unwrap();
        assert_eq!(actions.as_array().unwrap().len(), count, "{kind}");
    }
}

#[test]
fn localhost_is_this_machine() {
    let mut client = Client::start();
    client.write("shop.carp", "let gap = 1in");
    for start in ["file://localhost", "FILE://LocalHost", "file:"] {
        let mut params = text_of(&client, &format!("{start}FOLDER/a.carp"), "use \"shop.carp\"");
        client.notify("textDocument/didOpen", params.clone());
        params["position"] = json!({ "line": 0, "character": 6 });
        let found = client.request("textDocument/definition", params).unwrap();
        assert_eq!(found["uri"], client.uri("shop.carp"), "{start}");
    }
}

#[test]
fn after_a_shutdown_nothing_is_done_but_to_exit() {
    let mut client = Client::start();
    client.request("shutdown", Value::Null).unwrap();
    client.open("a.carp", "let a = 1in + 1");
    client.tell("didClose", "a.carp", json!({}));
    assert_eq!(client.request("shutdown", Value::Null).unwrap_err().code, -32600);
    assert_eq!(client.published, [Value::Null; 0]);
}

#[test]
fn references_reach_a_design_whose_ending_is_in_capitals() {
    let mut client = Client::start();
    client.write("TABLE.CARP", "use \"a.carp\"\nlet b = gap");
    client.open("a.carp", "let gap = 1in");
    let position = json!({ "line": 0, "character": 5 });
    let asked = json!({ "position": position, "context": { "includeDeclaration": false } });
    let found = client.ask("references", "a.carp", asked).unwrap();
    assert_eq!(found[0]["uri"], client.uri("TABLE.CARP"));
}
