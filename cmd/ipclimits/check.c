/* check, with --probe and --fix. */
#include <errno.h>
#include <stddef.h>

#include "base/number.h"
#include "common/cli/create_error.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "ipclimits/actions.h"
#include "ipclimits/check_print.h"
#include "ipclimits/workload.h"

enum {
	SEMAPHORE_BYTES = 64 /* of kernel memory, which cannot be swapped */
};

static void explain_refusal(const struct ipck_request *request, int error, void *row)
{
	ipck_finding_explain(row, "with the probe's own objects: %s",
			     create_error_explain(request, error).text);
}

static void probe(const struct ipck_machine *machine, struct ipck_assessment *assessment)
{
	const struct ipck_needs *needs = &assessment->needs;
	const uint64_t semaphores =
		ipck_min(needs->of[IPCK_SEMMNS], ipck_machine_room(machine, IPCK_SEMMNS));
	struct ipck_finding *row = ipck_finding_add(assessment, "probe", IPCK_WARN);

	if (needs->held[IPCK_SHMMNI] || !needs->batch_count) {
		ipck_finding_explain(row, "not tried: %s",
				     needs->batch_count ? "the cluster still holds its objects"
							: "there is nothing to allocate");
	} else if (ipck_multiply(semaphores, SEMAPHORE_BYTES) > machine->memory.ram.free / 4) {
		ipck_finding_explain(
			row,
			"not tried: the semaphores would take more than a quarter of the free memory");
	} else {
		ipck_finding_explain(row, "all of it was allocated, and freed again");
		const int error =
			ipck_probe(needs->batches, needs->batch_count, explain_refusal, row);

		row->grade = !error ? IPCK_PASS : error == -EINTR ? IPCK_UNTOLD : IPCK_FAIL;
		if (error == -EINTR)
			ipck_finding_explain(row, "interrupted");
	}
}

static void find_leaks(const struct ipck_assessment *assessment, struct ipck_string_list *notes)
{
	for (const struct ipck_finding *row = assessment->findings;
	     row < assessment->findings + assessment->count; row++) {
		if (row->is_limit && row->grade == IPCK_FAIL && row->free.known &&
		    row->free.value < row->limit.value)
			note_leaks(row->which, assessment->needs.of[row->which] - row->free.value,
				   notes);
	}
}

int run_check(const struct command_line *args)
{
	struct workload workload;
	struct ipck_machine machine;
	struct ipck_assessment assessment;
	struct ipck_fix fix;

	workload_load(args, &workload);
	machine_take_whole(args, workload.postgres.of[IPCK_PG_HUGE_PAGE_SIZE], &machine);
	ipck_assess(&workload.check, &machine, &assessment);
	ipck_fix_find(&workload.check, &machine, args->headroom, &fix);
	if (args->probe)
		probe(&machine, &assessment);
	if (assessment.notes.failed || fix.lines.failed)
		must(NULL);
	const enum ipck_grade grade = ipck_assessment_grade(&assessment);

	if (args->fix && !args->json) {
		ipck_string_list_free(&assessment.notes);
		find_leaks(&assessment, &assessment.notes);
		check_print_fix(&fix, &assessment.notes);
		if (args->ns)
			check_print_container_options(&fix);
	} else {
		find_leaks(&assessment, &assessment.notes);
		if (args->limits_from)
			ipck_machine_review(&machine, &assessment.notes);
		if (args->json)
			check_print_json(&assessment, &fix);
		else
			check_print_table(&machine, &assessment);
		notes_show(args, &assessment.notes);
		if (args->json)
			json_end();
		else
			check_print_conclusion(grade, &fix);
	}
	ipck_fix_free(&fix);
	ipck_assessment_free(&assessment);
	workload_free(&workload);
	return grade == IPCK_FAIL     ? STATUS_DOES_NOT_FIT
	       : grade == IPCK_UNTOLD ? STATUS_UNTOLD
				      : STATUS_FITS;
}
