/* The two parts of ipck_evidence_complete(). Private to lib/evidence. */
#pragma once

#include "evidence/evidence.h"

/* Finds out whether the POSIX objects are held, and adds those that are unlinked but held. */
IPCK_CHECKED int ipck_evidence_examine_files(struct ipck_evidence *evidence);

/* Reads the names that containers have for the objects' owners. */
IPCK_CHECKED int ipck_evidence_read_accounts(struct ipck_evidence *evidence);
