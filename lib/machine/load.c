#include "machine/load.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/system.h"
#include "base/text_file.h"
#include "machine/saved_ipcs.h"
#include "machine/solaris.h"
#include "machine/sysctl.h"

#define BLANKS " \t\n"

static const struct ipck_source *const file_sources[] = {
	&ipck_saved_ipcs_source,
	&ipck_solaris_source,
	&ipck_sysctl_source,
};

/* The first line that a source recognises decides. A file without one is a sysctl file. */
static const struct ipck_source *find_source(const char *text)
{
	for (const char *line = text; *line; line += strcspn(line, "\n")) {
		line += strspn(line, BLANKS);
		for (size_t i = 0; i < IPCK_COUNT(file_sources); i++) {
			const struct ipck_source *source = file_sources[i];

			if (source->recognises && source->recognises(line))
				return source;
		}
	}
	return &ipck_sysctl_source;
}

static int parse(char *text, const char *path, struct ipck_machine *machine,
		 struct ipck_problem *problem)
{
	if (strspn(text, BLANKS) == strlen(text))
		return ipck_complain(problem, (struct ipck_position){ .path = path },
				     "the file is empty");
	*machine = (struct ipck_machine){
		.source = find_source(text),
		.limits.page_size = ipck_self_page_size(),
		.most_ids = IPCK_IPCMNI,
		.memory.huge_page_size = IPCK_USUAL_HUGE_PAGE,
		.memory.usual_huge_size = true,
		.memory.lockable = UINT64_MAX,
	};
	return machine->source->parse(text, path, machine, problem);
}

int ipck_machine_load(const char *path, struct ipck_machine *machine, struct ipck_problem *problem)
{
	struct ipck_text_budget budget = { 0 };
	char *text;
	int error = ipck_text_load(path, &budget, &text, problem);

	if (error < 0)
		return error;
	error = parse(text, path, machine, problem);
	free(text);
	return error;
}
