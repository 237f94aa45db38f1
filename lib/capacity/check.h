/* Needs against a machine, with the kernel's own arithmetic. No system calls. */
#pragma once

#include "machine/machine.h"
#include "placement/probe.h"

/* From best to worst. */
enum ipck_grade {
	IPCK_PASS,
	IPCK_WARN,
	IPCK_UNTOLD,
	IPCK_FAIL,
};

struct ipck_amount {
	bool known;
	uint64_t value;
};

/* One row of a check. */
struct ipck_finding {
	const char *name;
	const char *unit; /* NULL if it has no figures */
	enum ipck_grade grade;
	struct ipck_amount needed, free, limit;
	char detail[256];
	/* Which of the limits it is, and what to raise that to, without and with need of headroom.
	 */
	bool is_limit;
	enum ipck_limit which;
	uint64_t advised, wanted;
	const char *setting; /* another sysctl or tunable that `wanted` or `advised` is for */
};

/* Whom the database will run as. */
struct ipck_account {
	bool known;
	bool is_caller;
	bool lingers;
	uint32_t uid, gid;
	uint32_t *groups;
	size_t group_count;
};

struct ipck_needs {
	struct ipck_batch *batches;
	size_t batch_count;
	uint64_t of[IPCK_LIMIT_COUNT];	   /* without which the start fails */
	uint64_t better[IPCK_LIMIT_COUNT]; /* what a fix should aim for instead */
	uint64_t advice[IPCK_LIMIT_COUNT]; /* the vendor's least value for the limit */
	uint64_t held[IPCK_LIMIT_COUNT];   /* in use, but given back before the start */
	const char *adviser;
	bool shows_advice;		     /* as the figure that is needed */
	uint64_t memory, largest_allocation; /* bytes, apart from required huge pages */
	uint64_t memory_held, huge_held;
	bool memory_is_touched;
	uint64_t dev_shm, locked;
	uint64_t huge_required, huge_wanted; /* pages */
	bool huge_segments;
	uint64_t most_attached; /* segments in one process */
};

struct ipck_assessment {
	struct ipck_needs needs;
	struct ipck_finding *findings;
	size_t count;
	struct ipck_string_list notes; /* its `failed` covers the whole assessment */
	struct ipck_finding spare;
};

/* A workload states its needs, which may depend on the limits. */
typedef void ipck_workload_fn(const void *workload, const struct ipck_machine *machine,
			      struct ipck_assessment *assessment);

struct ipck_check {
	ipck_workload_fn *state_needs; /* or NULL */
	const void *workload;
	const struct ipck_batch *batches; /* needed besides */
	size_t batch_count;
	struct ipck_account account;
};

void ipck_assess(const struct ipck_check *check, const struct ipck_machine *machine,
		 struct ipck_assessment *assessment);
enum ipck_grade ipck_assessment_grade(const struct ipck_assessment *assessment);
void ipck_assessment_free(struct ipck_assessment *assessment);

const char *ipck_grade_name(enum ipck_grade grade);

/* For workloads and for the parts of ipck_assess(). */
void ipck_need_batch(struct ipck_assessment *assessment, const struct ipck_machine *machine,
		     struct ipck_batch batch);
struct ipck_finding *ipck_finding_add(struct ipck_assessment *assessment, const char *name,
				      enum ipck_grade grade);
void ipck_finding_explain(struct ipck_finding *finding, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
void ipck_assess_resources(const struct ipck_machine *machine, const struct ipck_account *account,
			   struct ipck_assessment *assessment);

/* What is left of a limit, or the limit itself if it is on single objects. */
uint64_t ipck_machine_room(const struct ipck_machine *machine, enum ipck_limit limit);

/* The vendors' minimums. The workload is the machine's memory, as a uint64_t. */
ipck_workload_fn ipck_db2_needs, ipck_mq_needs;

/* The settings that make a check pass. */
struct ipck_fix {
	struct ipck_machine machine;	 /* as it would then be */
	struct ipck_string_list lines;	 /* for sysctl.d, or for /etc/system */
	struct ipck_string_list remarks; /* on what no setting can mend */
};

void ipck_fix_find(const struct ipck_check *check, const struct ipck_machine *machine,
		   uint64_t headroom_percent, struct ipck_fix *fix);
void ipck_fix_free(struct ipck_fix *fix);
