// Stands for a package that is imported but never called.
module.exports = {};
