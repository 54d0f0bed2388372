#include "cli/run.h"

int main(int argc, char** argv) { return clausecut::cli::run(argc, argv); }
