// These need all that `cargo xtask dist` makes, so they are apart from the page's tests.

import page from "../playwright.config.js";

export default { ...page, projects: page.projects.slice(0, 1), testMatch: "*.install.js", outputDir: "../../test-results/shipping" };
