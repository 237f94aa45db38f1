/* The minimums that IBM publishes for Db2 and MQ. A limit below one of them is only a warning. */
#pragma once

#include "capacity/check.h"

/* The workload is a uint64_t: the machine's memory in bytes. */
ipck_workload_fn ipck_db2_needs;

/* The workload is not used. */
ipck_workload_fn ipck_mq_needs;
