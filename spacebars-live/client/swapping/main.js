// The client, with navigation between pages that needs no load. server/swapping.rs serves it in place of
// the smaller script, to pages whose `<html>` has `data-sb-navigation`.

// This must see the page before its views are adopted.
import "./begin.js";
import "../main.js";
