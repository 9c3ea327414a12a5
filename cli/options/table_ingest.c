#include "cli/options/options.h"

const OptionSpec INGEST_OPTIONS[] = {
    {"tickets", "PATH", VALUE_PATH, true, IN_SOURCE,
     "Trouble tickets: a CSV, xlsx, xls or JSON file, packed or not, a folder of them, or - for "
     "standard "
     "input."},
    {"traffic", "PATH", VALUE_PATH, true, IN_SOURCE, "Traffic for each site and time."},
    {"sites", "PATH", VALUE_PATH, true, IN_SOURCE,
     "The site list, with service dates and groups such as region."},
    {"maintenance", "PATH", VALUE_PATH, true, IN_SOURCE, "Windows of planned work."},
    {"links", "PATH", VALUE_PATH, true, IN_SOURCE, "The links between sites."},
    {"map", "KIND.ROLE=COLUMN", VALUE_TEXT, true, IN_SOURCE,
     "Name a column, as in 'tickets.start=Opened'. A+B joins several. Default: guessed."},
    {"metric", "NAME=KIND[:UNIT]", VALUE_TEXT, true, IN_SOURCE,
     "A traffic column is a volume (an amount per sample), a level (users, Mbit/s) or a counter (a "
     "running total), or else a cell's availability or downtime, or unused. "
     "Default: guessed from its header."},
    {"planned", "VALUE", VALUE_TEXT, true, IN_SOURCE,
     "A type, cause or other label that marks planned work. Default: planned, maintenance and the "
     "like."},
    {"only", "[KIND.]COLUMN=VALUE", VALUE_TEXT, true, IN_SOURCE,
     "Load only rows with this value, in any case; * stands for any text. Default kind: tickets."},
    {"skip", "[KIND.]COLUMN=VALUE", VALUE_TEXT, true, IN_SOURCE, "Leave out rows with this value."},
    {"depth", "COLUMN=VALUE:SHARE", VALUE_TEXT, true, IN_SOURCE,
     "Tickets with this value take only this share of their site's service, as in "
     "type=degradation:25%. The first that fits holds. With `measured`, those with no stated depth "
     "take the one that traffic shows for their cause."},
    {"excuse", "COLUMN=VALUE", VALUE_TEXT, true, IN_SOURCE,
     "Tickets with this value don't count against the contract, as in 'cause=force majeure'."},
    {"by", "COLUMN", VALUE_TEXT, true, IN_SOURCE,
     "Break the loss down by this column of the tickets."},
    {"down", "VALUE", VALUE_TEXT, true, IN_SOURCE,
     "A state in a down/up log that means down, besides down, offline and the like."},
    {"up", "VALUE", VALUE_TEXT, true, IN_SOURCE, "A state in a down/up log that means up."},
    {"site-separator", "TEXT", VALUE_TEXT, false, IN_SOURCE,
     "What stands between several sites in one cell; empty for nothing. Default: detected."},
    {"wide", "METRIC", VALUE_TEXT, false, IN_SOURCE,
     "Each traffic column is a site, and holds this metric. Default: detected."},
    {"stamps", "PLACE", VALUE_TEXT, false, IN_SOURCE,
     "start or end: where in its interval a sample's time lies. Default: start, unless the header "
     "says end."},
    {"interval", "DURATION", VALUE_TEXT, false, IN_SOURCE,
     "The length of samples that are stamped at their end, or whose rows state another. Default: "
     "as "
     "the rows state it, or else the file's step."},
    {"sheet", "NAME", VALUE_TEXT, false, IN_SOURCE,
     "A workbook's sheet, by name or number, or the path of JSON's records. Default: the one that "
     "fits best."},
    {"date-order", "ORDER", VALUE_TEXT, false, IN_SOURCE,
     "dmy, mdy or ymd, for a file whose dates can't tell."},
    {"decimal", "MARK", VALUE_TEXT, false, IN_SOURCE,
     "point or comma, for a file whose numbers can't tell."},
    {"encoding", "NAME", VALUE_TEXT, false, IN_SOURCE,
     "For text that is not UTF-8, UTF-16 or Windows-1252."},
    {"site-name", "NAME", VALUE_TEXT, false, IN_SOURCE,
     "The site of a file with no site column. Default: the file's name, less any date."},
    {"duration-unit", "UNIT", VALUE_TEXT, false, IN_SOURCE,
     "s, min, h or d, for a duration column of bare numbers. Default: from its header."},
    {"max-rejects", "PERCENT", VALUE_TEXT, false, IN_SOURCE,
     "Refuse a file with more than one bad row and more than this share. Default: 5."},
    {0},
};
