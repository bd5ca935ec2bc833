# yaml-language-server: $schema=../workflow/schemas/config.json
# Every key is described in README.md, beside this file.
version: 1
order: [khan2023, ali2024, bristy2024, guedri2025, companion]
