/* Which of ticket_rows show that their site was watched at their times; for this folder only. */
#pragma once

#define IS_WATCHED "(current OR filtered AND NOT other_site)"
