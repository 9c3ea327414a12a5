/* The workbook's sheets on incidents and on the contract. */
#pragma once

#include "report/sheets/sheet.h"

void book_add_incidents(Book *book, const Result *result);
void book_add_contract(Book *book, const Result *result);
void book_add_months(Book *book, const Result *result);
