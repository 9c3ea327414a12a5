#include "model/loss.h"

double loss_expected(double unavailability, double mean) {
    return unavailability * mean;
}
