/* Tries a policy line against every rule and assertion before anybody is told to add it. */
#pragma once

#include "check/advice.h"

typedef struct {
    Strings lines;     /* as one would write them in a .te file */
    Violations grants; /* what they allow; the first is the point of it */
    int ioctl_number;  /* that an allowxperm line adds, or -1 */
} Proposal;

typedef struct {
    const Rule *rule; /* NULL: an assertion of the device, or a name out of sight */
    const char *reason;
    const char *instead;
    Location where;
} Refusal;

typedef LIST(Refusal) Refusals;

Proposal proposal_for_property(Checker *checker, TypeId domain, TypeId type, PropertyUse use);

/* Both steps to init's property socket, as one alone leads only to the next denial. */
Proposal proposal_for_socket(Checker *checker, TypeId domain);

/* `ioctl_number` is the denied one, or -1. */
Proposal proposal_for_access(Checker *checker, const Violation *access, int ioctl_number);

Refusals proposal_refusals(Checker *checker, const Proposal *proposal);

/* Whether a domain can open init's property socket at all. */
bool domain_reaches_property_socket(Checker *checker, TypeId domain);

/* The domains that lack a property type and could be given it. */
Bitset *lawful_domains(Checker *checker, TypeId type, PropertyUse use);
