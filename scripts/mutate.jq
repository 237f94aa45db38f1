# For scripts/mutate. The input is clang's syntax tree of the preprocessed file $text.
# Gives the text with each condition wrapped, and a list of the conditions, numbered from $first.

def core:
	if .kind == "ImplicitCastExpr" or .kind == "ParenExpr" or .opcode == "!" then .inner[0] | core
	else . end;

def is_compound: .opcode == "&&" or .opcode == "||";

def nodes: select(.kind != "StaticAssertDecl") | ., (.inner[]? | nodes);

def conditions($returns_bool):
	nodes
	| if .kind == "IfStmt" or .kind == "WhileStmt" or .kind == "ConditionalOperator" then .inner[0]
	elif .kind == "ForStmt" then .inner[2]
	elif .kind == "ReturnStmt" and $returns_bool then .inner[0]
	elif is_compound then .inner[]
	elif .opcode | IN("==", "!=", "<", "<=", ">", ">=") then .
	else empty end
	| select(.kind) | core | select((is_compound | not) and .kind != "IntegerLiteral");

[
	.inner[]
	| select(.kind == "FunctionDecl" and (.inline | not))
	| .name as $function
	| (.type.qualType | test("^_?[Bb]ool \\(")) as $returns_bool
	| .inner[]? | select(.kind == "CompoundStmt")
	| conditions($returns_bool)
	| { $function, from: .range.begin.offset, to: (.range.end.offset + .range.end.tokLen) }
]
| unique | sort_by(.from, -.to) | to_entries | map(.value + { number: (.key + $first) })
| {
	list: map("\(.number) \(.function): \($text[.from:.to] | gsub("\\s+"; " "))"),
	text: (
		[.[] | { at: .to, order: -1, insert: "))" }, { at: .from, order: .number, insert: "mutant(\(.number), !!(" }]
		| sort_by(.at, .order)
		| reduce .[] as $edit ({ done: 0, text: "int mutant(int number, int value);\n" };
			{ done: $edit.at, text: (.text + $text[.done:$edit.at] + $edit.insert) })
		| .text + $text[.done:]
	)
}
