/* The contract's view of the window. docs/contract.md defines the figures. */
#pragma once

#include "core/figures.h"

typedef struct {
    char *service_hours; /* of sites that have none of their own; NULL: all hours */
    GArray *holidays;    /* of WallTime, their midnights; may be NULL */
    Seconds min_outage;
} ContractTerms;

/* In the order in which they take their share of an outage. */
typedef enum { RULE_SERVICE_HOURS, RULE_HOLIDAY, RULE_EXCUSE, RULE_MIN_OUTAGE } RuleKind;

/* A rule by which some downtime does not count. */
typedef struct {
    RuleKind kind;
    const char *name; /* its option's, or an excuse as it was given */
} ContractRule;

/* Of the window or of a month. Times are in seconds, so that sums of whole outages are exact. */
typedef struct {
    Seconds exposure; /* within service hours */
    double downtime;  /* that counts */
    double excused;
    double outside; /* of service hours, holidays included */
    int64_t failures;
    bool is_known; /* there are tickets */
} Account;

void account_add(Account *sum, const Account *part);
double account_availability(const Account *account);

/* The downtime that a target still allows; below 0 when it is missed, NaN if that is unknown. */
double account_budget_hours(const Account *account, double target);

static inline double account_gross_hours(const Account *account) {
    return (account->downtime + account->excused + account->outside) / HOUR;
}

typedef struct {
    Account whole;
    Account *months;   /* one for each of the contract's; NULL in a scope of tickets */
    double *uncounted; /* the seconds that each of its rules took off */
    double last_day;   /* the seconds that count on the window's last day */
} Sla;

typedef struct {
    Span span;    /* within the window */
    char name[8]; /* 2025-02 */
    bool is_partial;
} Month;

/* NaN without users. */
typedef struct {
    double saifi;
    double saidi_minutes;
    double caidi_minutes;
} Indices;

/* What one rule took off one outage. */
typedef struct {
    guint site; /* places among the result's sites, that site's outages, and the rules */
    guint outage;
    guint rule;
    double hours;
} Deduction;

typedef struct {
    GArray *rules;      /* of ContractRule: those in force */
    GArray *months;     /* of Month */
    GArray *deductions; /* of Deduction */
    guint sites_with_own_hours;
    Indices indices;
} Contract;

Contract contract_new(void);
void contract_clear(Contract *contract);

static inline const ContractRule *contract_rule(const Contract *contract, guint index) {
    return &g_array_index(contract->rules, ContractRule, index);
}

static inline const Month *contract_month(const Contract *contract, guint index) {
    return &g_array_index(contract->months, Month, index);
}
