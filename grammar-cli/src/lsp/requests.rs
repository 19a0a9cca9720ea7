//! The requests about one document.

use super::convert::{Lines, Places, appearance};
use super::document::Document;
use super::{Refusal, Server};
use grammar_tools::format::{FormatError, format};
use grammar_tools::ide::{Class, Completion, OutlineEntry, Project, RenameError, Use};
use lsp_server::ErrorCode;
use lsp_types::request::{self, Request};
use lsp_types::{
    CodeActionParams, Position, RenameParams, SemanticTokens, TextDocumentIdentifier, TextEdit, Uri,
};
use serde_json::{Value, from_value, json};
use std::path::Path;

type Answer = Result<Value, Refusal>;

/// A request, with the document that it is about.
struct Query<'a> {
    server: &'a Server<'a>,
    path: &'a Path,
    document: &'a Document,
    params: Value,
    places: Places<'a>,
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidParams, error)
    }
}

impl From<RenameError> for Refusal {
    fn from(error: RenameError) -> Self {
        Self::new(ErrorCode::RequestFailed, error)
    }
}

impl Server<'_> {
    /// The result is null for a document that is not open.
    pub fn handle(&self, method: &str, params: Value) -> Answer {
        let handler: fn(Query<'_>) -> Answer = match method {
            request::CodeActionRequest::METHOD => code_actions,
            request::Completion::METHOD => completion,
            request::DocumentHighlightRequest::METHOD => highlights,
            request::DocumentSymbolRequest::METHOD => outline,
            request::Formatting::METHOD => formatting,
            request::GotoDefinition::METHOD => definition,
            request::HoverRequest::METHOD => hover,
            request::PrepareRenameRequest::METHOD => prepare_rename,
            request::References::METHOD => references,
            request::Rename::METHOD => rename,
            request::SemanticTokensFullRequest::METHOD => semantic_tokens,
            _ => {
                return Err(Refusal::new(
                    ErrorCode::MethodNotFound,
                    format!("there is no {method}"),
                ));
            }
        };
        let TextDocumentIdentifier { uri } = from_value(params["textDocument"].clone())?;
        let Some(path) = &self.path_of(&uri) else { return Ok(Value::Null) };
        let spellings = self.spellings();
        let places = Places::new(&self.workspace, self.client.encoding, &spellings);
        handler(Query { server: self, path, document: &self.documents[path], params, places })
    }
}

impl<'a> Query<'a> {
    fn project(&self) -> &'a Project {
        self.document.project.get_or_init(|| self.server.workspace.project(self.path))
    }

    fn lines(&self) -> &'a Lines {
        &self.document.lines
    }

    fn offset(&self) -> Result<usize, Refusal> {
        Ok(self.lines().offset(from_value::<Position>(self.params["position"].clone())?))
    }
}

fn definition(mut query: Query<'_>) -> Answer {
    let found = query.project().definitions(query.offset()?);
    Ok(found.iter().filter_map(|it| query.places.location(it)).map(|it| json!(it)).collect())
}

fn references(mut query: Query<'_>) -> Answer {
    let has_declarations = query.params["context"]["includeDeclaration"] != false;
    let mut uses = query.project().references(query.offset()?);
    uses.retain(|found| has_declarations || !found.is_declaration);
    Ok(uses
        .iter()
        .filter_map(|it| query.places.location(&it.location))
        .map(|it| json!(it))
        .collect())
}

fn highlights(query: Query<'_>) -> Answer {
    let uses = query.project().references(query.offset()?);
    let range = |found: &Use| json!({"range": query.lines().range(&found.location.range)});
    Ok(uses.iter().filter(|found| found.location.path == query.path).map(range).collect())
}

fn hover(query: Query<'_>) -> Answer {
    Ok(json!(query.project().hover(query.offset()?, &query.document.sets).map(|hover| json!({
        "contents": {"kind": "markdown", "value": hover.text},
        "range": query.lines().range(&hover.range),
    }))))
}

/// In a Rust file, a name outside every grammar is for another server to rename.
fn prepare_rename(query: Query<'_>) -> Answer {
    match query.project().renamable(query.offset()?) {
        Err(RenameError::NoName) => Ok(Value::Null),
        range => Ok(json!(query.lines().range(&range?))),
    }
}

fn rename(mut query: Query<'_>) -> Answer {
    let RenameParams { new_name, .. } = from_value(query.params.clone())?;
    // A file on the disk may have changed unannounced, and stale edits would garble it.
    let project = query.server.workspace.project(query.path);
    match project.rename(query.offset()?, &new_name) {
        Err(RenameError::NoName) => Ok(Value::Null),
        edits => Ok(query.places.workspace_edit(&edits?)),
    }
}

fn completion(query: Query<'_>) -> Answer {
    let mut completions = query.project().completions(query.offset()?);
    // Each trigger is an operator too, after which nobody wants a list.
    if query.params["context"]["triggerCharacter"].is_string() {
        completions.items.retain(|item| {
            matches!(item.class, Class::Pattern | Class::NamedAttribute)
                || item.text.starts_with('%')
        });
    }
    let range = query.lines().range(&completions.range);
    let item = |Completion { text, class, value_type }| {
        let edit = TextEdit::new(range, text);
        let mut item =
            json!({"label": edit.new_text, "kind": appearance(class).completion, "textEdit": edit});
        value_type.into_iter().for_each(|detail| item["detail"] = detail.into());
        item
    };
    Ok(completions.items.into_iter().map(item).collect())
}

fn outline(query: Query<'_>) -> Answer {
    let (entries, lines) = (query.project().outline(), query.lines());
    if query.server.client.has_nested_symbols {
        return Ok(entries.iter().map(|entry| nested_symbol(entry, lines)).collect());
    }
    let all = entries.iter().flat_map(|entry| [entry].into_iter().chain(&entry.children));
    Ok(all.map(|entry| flat_symbol(entry, lines, &query.document.spelling.uri)).collect())
}

fn nested_symbol(entry: &OutlineEntry, lines: &Lines) -> Value {
    json!({
        "name": entry.name,
        "detail": entry.value_type.as_deref().unwrap_or_default(),
        "kind": appearance(entry.class).symbol,
        "range": lines.range(&entry.range),
        "selectionRange": lines.range(&entry.name_range),
        "children": Value::from_iter(entry.children.iter().map(|child| nested_symbol(child, lines))),
    })
}

fn flat_symbol(entry: &OutlineEntry, lines: &Lines, uri: &Uri) -> Value {
    let location = json!({"uri": uri, "range": lines.range(&entry.range)});
    json!({"name": entry.name, "kind": appearance(entry.class).symbol, "location": location})
}

fn semantic_tokens(query: Query<'_>) -> Answer {
    let data = query.lines().semantic_tokens(&query.project().highlights());
    Ok(json!(SemanticTokens { result_id: None, data }))
}

fn code_actions(query: Query<'_>) -> Answer {
    let CodeActionParams { range, context, .. } = from_value(query.params)?;
    let is_wanted =
        context.only.is_none_or(|kinds| kinds.iter().any(|it| it.as_str() == "quickfix"));
    Ok(json!(if is_wanted { query.server.quick_fixes(query.path, range) } else { Vec::new() }))
}

/// An edit for each run of lines that changes, so that the cursor and the marks on others stay.
/// A text with a syntax error gets none, and has its diagnostic to say why.
fn formatting(query: Query<'_>) -> Answer {
    let old = &query.lines().text;
    let new = match format(old, query.document.notation, query.path) {
        Ok(new) => new,
        Err(FormatError::Rustfmt(error)) => {
            return Err(Refusal::new(ErrorCode::RequestFailed, error));
        }
        Err(_) => return Ok(Value::Null),
    };
    let diff = similar::TextDiff::from_lines(old, &new);
    let start_of = |line: usize| query.lines().offset(Position::new(line as u32, 0));
    let changed = diff.ops().iter().filter(|op| op.tag() != similar::DiffTag::Equal);
    let edit = |op: &similar::DiffOp| {
        let range = start_of(op.old_range().start)..start_of(op.old_range().end);
        let text =
            query.document.spelling.line_end.apply(&diff.new_slices()[op.new_range()].concat());
        json!(TextEdit::new(query.lines().range(&range), text))
    };
    Ok(changed.map(edit).collect())
}
