#!/usr/bin/env node
// A package manager links the command before it builds dist/, so the link needs a file that is already there.
require('../dist/bundles/cli.js');
